"""A planning session: a problem, settings and runs. Every change is saved as it is made."""

import secrets
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace import job_queue, kept
from svrp_core.workspace.database import execute, select, writing
from svrp_core.workspace.fingerprints import fingerprint
from svrp_core.workspace.jobs import Task
from svrp_core.workspace.kept import Value
from svrp_core.workspace.runs import (
    DamageError,
    Run,
    RunRecord,
    Timestamp,
    parsed,
    store,
    stored_part,
)
from svrp_core.workspace.session_file import SessionFile, read_session_file

LONGEST_NAME = 80
_OWN_NAME = "name"  # kept once the user has given one, so that it outlasts other customers
_LOST_PLANS = "Its plans were damaged in the session that this one was made from. Solve again."


@dataclass(frozen=True)
class Session:
    """A handle on saved work. It holds no state, so two tabs always see the same."""

    id: str

    @contextmanager
    def editing(self) -> Iterator[None]:
        """What is saved inside is saved together or not at all, and no other tab comes between.

        Other writers wait meanwhile, so ask nothing of the network inside.
        """
        with writing():
            self._column("id")
            yield

    @property
    def problem(self) -> Problem | None:
        """None until customers are loaded."""
        text = self._column("problem")
        return None if text is None else parsed(Problem, text)

    def require_problem(self) -> Problem:
        if problem := self.problem:
            return problem
        raise InputError("There are no customers yet. Load them on the Customers page.")

    def save_problem(self, problem: Problem) -> None:
        """Replace the whole problem. An edit uses `change_problem`."""
        with self.editing():
            if name := self.kept(_OWN_NAME, str):
                problem = problem.replace(name=name)
            self._update(
                problem=problem.model_dump_json(),
                name=problem.name,
                customers=len(problem.customers),
                fingerprint=fingerprint(problem),
            )

    def change_problem(self, change: Callable[[Problem], Problem]) -> None:
        """It works on what is saved now, so that it undoes no other tab's edit."""
        with self.editing():
            self.save_problem(change(self.require_problem()))

    @property
    def settings(self) -> SearchSettings:
        return parsed(SearchSettings, self._column("settings"))

    def save_settings(self, settings: SearchSettings) -> None:
        self._update(settings=settings.model_dump_json())

    def change_settings(self, change: Callable[[SearchSettings], SearchSettings]) -> None:
        with self.editing():
            self.save_settings(change(self.settings))

    def kept(self, key: str, kind: type[Value]) -> Value | None:
        """What a page kept with `put`. None if there is nothing, or nothing of that kind."""
        return kept.read(self.id, key, kind)

    def put(self, key: str, value: object) -> None:
        """None removes it. The key and the value's fields become part of the stored format."""
        with self.editing():
            kept.write(self.id, key, value)

    def runs(self) -> list[Run]:
        """Newest first. Those with `has_result` have a `result`."""
        job_queue.attend()
        query = """
            SELECT runs.run, turn, jobs.pid FROM runs
            LEFT JOIN jobs ON (jobs.session, jobs.run) = (runs.session, runs.id)
            WHERE runs.session = ? ORDER BY id DESC"""
        found = []
        for text, turn, pid in select(query, self.id):
            if (run := parsed(Run, text)).is_active:
                state = "running" if pid else "waiting"
                run = run.replace(state="interrupted" if turn is None else state)
            found.append(run)
        return found

    def active_run(self) -> Run | None:
        """The one that waits or runs."""
        return next((run for run in self.runs() if run.is_active), None)

    def job_status(self, run_id: int) -> job_queue.JobStatus:
        return job_queue.status(self.id, run_id)

    def result(self, run_id: int) -> Result | None:
        """None for a run that is still going, left no result or doesn't exist."""
        return stored_part(self.id, run_id, "result", Result)

    def progress(self, run_id: int) -> Progress | None:
        """The latest word from a running solver, or the last from one that left no result."""
        live = self.job_status(run_id).progress
        return live or stored_part(self.id, run_id, "progress", Progress)

    def plans(self, run_id: int) -> list[Plan]:
        """The best plans that a run has found, however it ended, to start another from."""
        if result := self.result(run_id):
            return [plan.bare() for plan in result.plans]
        progress = self.progress(run_id)
        return [candidate.plan for candidate in progress.front] if progress else []

    def is_stale(self, run: Run) -> bool:
        """Whether the problem has changed since the run began."""
        return bool(run.fingerprint != self._column("fingerprint"))

    def start_run(
        self,
        settings: SearchSettings,
        start: Sequence[Plan] = (),
        focus: Plan | None = None,
        *,
        freedom: dict[str, Any] | None = None,
        made_for: Problem | None = None,
    ) -> Run:
        """Queue the session's problem for a process of its own, and return at once."""
        with self.editing():
            if active := self.active_run():
                raise InputError(f"{active.label} is still going. Wait for it, or stop it first.")
            task = Task(
                problem=self.require_problem(),
                settings=settings.replace(baseline=True),
                start=tuple(start),
                focus=focus,
                freedom=freedom,
                made_for=made_for,
            )
            run = self._next_run(task.problem, task.settings)
            store(self.id, RunRecord(run=run))
            job_queue.submit(self.id, run.id, task)
            self._update()
        job_queue.attend()
        return run

    def stop_run(self, run_id: int) -> None:
        """Cancel a run that waits, or ask its solver to score what it has found and end."""
        job_queue.stop(self.id, run_id)

    def add_result(self, result: Result) -> Run:
        """Take in a result that was solved elsewhere, as the newest run."""
        with self.editing():
            record = RunRecord.with_result(self._next_run(result.problem, result.settings), result)
            store(self.id, record)
        return record.run

    def rename(self, name: str) -> None:
        if not (name := " ".join(name.split())[:LONGEST_NAME]):
            raise InputError("The name is empty. Type one.")
        with self.editing():
            self.put(_OWN_NAME, name)
            self.save_problem(self.require_problem())

    def copy(self) -> "Session":
        with self.editing():
            name = (self.require_problem().name or "Untitled")[: LONGEST_NAME - len(" (copy)")]
            copy = _create(self._content())
            copy.rename(f"{name} (copy)")
        return copy

    def delete(self) -> None:
        """For good, with its runs. Its solvers end."""
        execute("DELETE FROM sessions WHERE id = ?", self.id)
        job_queue.attend()

    def to_file(self) -> bytes:
        return self._content().model_dump_json().encode()

    def _content(self) -> SessionFile:
        """Everything in the session. A run that is still going is given as interrupted."""
        records = tuple(self._record(run) for run in self.runs())
        return SessionFile(
            problem=self.problem, settings=self.settings, runs=records, kept=kept.read_all(self.id)
        )

    def _record(self, run: Run) -> RunRecord:
        try:
            progress = self.progress(run.id)  # first, since a run that ends meanwhile has a result
            result = self.result(run.id)
        except DamageError:  # it must not keep the rest from being rescued
            return RunRecord.cut_short(run.replace(cost=None), None, _LOST_PLANS)
        if result:
            return RunRecord.with_result(run, result)
        if run.is_active or run.has_result:
            return RunRecord.cut_short(run, progress)
        return RunRecord(run=run, progress=progress)

    def _next_run(self, problem: Problem, settings: SearchSettings) -> Run:
        [[last]] = select("SELECT coalesce(max(id), 0) FROM runs WHERE session = ?", self.id)
        values = {"id": last + 1, "started": time.time(), "settings": settings}
        return Run.parse(values | {"fingerprint": fingerprint(problem)})

    def _column(self, name: str) -> Any:
        for row in select(f"SELECT {name} FROM sessions WHERE id = ?", self.id):
            return row[name]
        raise InputError(
            "This session was deleted, or isn't saved on this computer. "
            "Start or reopen one from Home."
        )

    def _update(self, **columns: object) -> None:
        columns["changed"] = time.time()
        changes = ", ".join(f"{name} = ?" for name in columns)
        with self.editing():
            execute(f"UPDATE sessions SET {changes} WHERE id = ?", *columns.values(), self.id)


class SessionSummary(Frozen):
    id: str
    name: str = "Damaged session"
    customers: int = 0
    runs: int = 0
    changed: Timestamp = 0

    @property
    def title(self) -> str:
        return self.name or "Untitled"


def new_session(problem: Problem | None = None) -> Session:
    return _create(SessionFile(problem=problem, settings=SearchSettings(), runs=(), kept={}))


def open_session(session_id: str) -> Session:
    """The id may come from a URL. It is only ever a value in a query."""
    session = Session(session_id)
    _ = session.problem, session.settings  # a damaged one is refused here, once for every page
    return session


def session_from_file(data: bytes, name: str = "The file") -> Session:
    """A new session with the content of one that `to_file` saved."""
    return _create(read_session_file(data, name))


def saved_sessions() -> list[SessionSummary]:
    """Those that have customers, last changed first. A damaged one hides no other."""
    query = """
        SELECT hex(id) AS id, name, customers, changed,
            (SELECT count(*) FROM runs WHERE session = sessions.id) AS runs
        FROM sessions WHERE customers > 0 ORDER BY changed DESC"""
    summaries = []
    for row in select(query):
        session_id = bytes.fromhex(row["id"]).decode(errors="replace")
        try:
            summaries.append(SessionSummary.parse(dict(row) | {"id": session_id}))
        except InputError:
            summaries.append(SessionSummary(id=session_id))
    return summaries


def _create(content: SessionFile) -> Session:
    session = Session(secrets.token_hex(6))
    with writing():
        execute("INSERT INTO sessions (id, changed) VALUES (?, 0)", session.id)
        session.save_settings(content.settings)
        if content.problem:
            session.save_problem(content.problem)
        for record in content.runs:
            store(session.id, record)
        for key, value in content.kept.items():
            session.put(key, value)
    return session
