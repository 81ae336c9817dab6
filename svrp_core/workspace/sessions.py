"""A planning session: a problem, settings and runs. Every change is saved as it is made."""

import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, cast

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.database import database_path, reading, writing
from svrp_core.workspace.jobs import Job, Task
from svrp_core.workspace.runs import (
    Kind,
    Run,
    RunRecord,
    has_ended,
    progress_of,
    record_of,
    store,
)
from svrp_core.workspace.session_file import SessionFile, read_session_file
from svrp_core.workspace.warming import start_job

_ONLY_WORDS = {"name", "story", "stated", "units"}  # changing these changes no figure


@dataclass(frozen=True)
class Session:
    """A handle on saved work. It holds no state, so two tabs always see the same."""

    id: str

    @property
    def problem(self) -> Problem | None:
        """None until customers are loaded."""
        text = self._column("problem")
        return _parse(Problem, text) if text else None

    def save_problem(self, problem: Problem) -> None:
        with writing() as connection:
            self._update(connection, **_problem_columns(problem))

    @property
    def settings(self) -> SearchSettings:
        return _parse(SearchSettings, self._column("settings"))

    def save_settings(self, settings: SearchSettings) -> None:
        with writing() as connection:
            self._update(connection, settings=settings.model_dump_json())

    def get(self, key: str, default: Any = None) -> Any:
        """What a page kept with `put`, as JSON gives it back."""
        rows = self._rows("SELECT value FROM kept WHERE session = ? AND key = ?", key)
        return json.loads(rows[0]["value"]) if rows else default

    def put(self, key: str, value: Any) -> None:
        with writing() as connection:
            self._keep(connection, key, value)

    def runs(self) -> list[Run]:
        """Newest first. Those with `has_result` have a `result`."""
        self._collect_ended_jobs()
        rows = self._rows("SELECT run FROM runs WHERE session = ? ORDER BY id DESC")
        return [_checked(Run, row["run"]) for row in rows]

    def result(self, run_id: int) -> Result | None:
        """None for a run that is still going, was interrupted, failed or doesn't exist."""
        text = self._run_column(run_id, "result")
        return _parse(Result, text) if text else None

    def progress(self, run_id: int) -> Progress | None:
        """The latest word from a running solver, or the last from one that left no result."""
        if job := self._run_column(run_id, "job"):
            return progress_of(Job.named(job))
        text = self._run_column(run_id, "progress")
        return _checked(Progress, text) if text else None

    def plans(self, run_id: int) -> list[Plan]:
        """The best plans that a run has found, however it ended, to start another from."""
        if result := self.result(run_id):
            return [plan.bare() for plan in result.plans]
        progress = self.progress(run_id)
        return [candidate.plan for candidate in progress.front] if progress else []

    def is_stale(self, run: Run) -> bool:
        """Whether the problem has changed since the run began."""
        return run.fingerprint != self._column("fingerprint")

    def start_run(
        self,
        settings: SearchSettings,
        start: Sequence[Plan] = (),
        focus: Plan | None = None,
        *,
        freedom: dict[str, Any] | None = None,
        made_for: Problem | None = None,
    ) -> Run:
        """Solve the session's problem in a process of its own, and return at once."""
        problem = self.problem
        if problem is None:
            raise InputError("There are no customers yet. Load them on the Customers page.")
        settings = settings.replace(baseline=True)
        task = Task(problem=problem, settings=settings, start=tuple(start), focus=focus)
        task = task.replace(freedom=freedom, made_for=made_for)
        with writing() as connection:
            self._update(connection)
            query = "SELECT coalesce(max(id), 0) + 1 FROM runs WHERE session = ?"
            number = connection.execute(query, (self.id,)).fetchone()[0]
            run = Run(
                id=number, started=time.time(), settings=settings, fingerprint=_fingerprint(problem)
            )
            job, pid = start_job(task)
            connection.execute(
                "INSERT INTO runs (session, id, job, pid, run) VALUES (?, ?, ?, ?, ?)",
                (self.id, run.id, job.folder.name, pid, run.model_dump_json()),
            )
        return run

    def stop_run(self, run_id: int) -> None:
        """Ask the solver to score what it has found and end."""
        if job := self._run_column(run_id, "job"):
            with suppress(FileNotFoundError):  # it has just ended
                Job.named(job).write("stop", "")

    def is_stopping(self, run_id: int) -> bool:
        job = self._run_column(run_id, "job")
        return bool(job and Job.named(job).has("stop"))

    def to_file(self) -> bytes:
        """Everything in the session. A run that is still going is saved as interrupted."""
        kept = self._rows("SELECT key, value FROM kept WHERE session = ?")
        content = SessionFile(
            problem=self.problem,
            settings=self.settings,
            runs=tuple(self._record(run) for run in self.runs()),
            kept={row["key"]: json.loads(row["value"]) for row in kept},
        )
        return content.model_dump_json().encode()

    def _record(self, run: Run) -> RunRecord:
        if result := self.result(run.id):
            return RunRecord(run=run.ended_with(result), result=result)
        progress = self.progress(run.id)
        if run.state == "running":
            run = run.replace(state="interrupted", plans=len(progress.front) if progress else 0)
        return RunRecord(run=run, progress=progress)

    def add_result(self, result: Result) -> Run:
        """Take in a result that was solved elsewhere, as the newest run."""
        number = max((run.id for run in self.runs()), default=0) + 1
        run = Run(
            id=number,
            started=time.time(),
            settings=result.settings,
            fingerprint=_fingerprint(result.problem),
        ).ended_with(result)
        with writing() as connection:
            store(connection, self.id, RunRecord(run=run, result=result))
        return run

    def _collect_ended_jobs(self) -> None:
        query = "SELECT job, pid, run FROM runs WHERE session = ? AND job IS NOT NULL"
        for row in self._rows(query):
            job = Job.named(row["job"])
            if not has_ended(job, row["pid"]):
                continue
            with writing() as connection:
                if not connection.execute(
                    "SELECT 1 FROM runs WHERE job = ?", (row["job"],)
                ).fetchone():
                    continue  # another tab was first
                record = record_of(_checked(Run, row["run"]), job)
                store(connection, self.id, record)
            if record.run.state != "failed":  # its log says why
                job.remove()

    def _rows(self, query: str, *values: object) -> list[sqlite3.Row]:
        with reading() as connection:
            return connection.execute(query, (self.id, *values)).fetchall()

    def _column(self, name: str) -> str:
        rows = self._rows(f"SELECT {name} FROM sessions WHERE id = ?")
        if not rows:
            raise InputError(
                "This link names a session that isn't saved on this computer. "
                "Start or reopen one from Home."
            )
        return rows[0][name] or ""

    def _run_column(self, run_id: int, name: str) -> str:
        self._collect_ended_jobs()
        rows = self._rows(f"SELECT {name} FROM runs WHERE session = ? AND id = ?", run_id)
        return (rows and rows[0][name]) or ""

    def _update(self, connection: sqlite3.Connection, **columns: object) -> None:
        columns["changed"] = time.time()
        changes = ", ".join(f"{name} = :{name}" for name in columns)
        connection.execute(
            f"UPDATE sessions SET {changes} WHERE id = :id", columns | {"id": self.id}
        )

    def _keep(self, connection: sqlite3.Connection, key: str, value: Any) -> None:
        row = (self.id, key, json.dumps(value))
        connection.execute("INSERT OR REPLACE INTO kept VALUES (?, ?, ?)", row)


@dataclass(frozen=True)
class SessionSummary:
    id: str
    name: str
    customers: int
    runs: int
    changed: float  # seconds since 1970


def new_session(problem: Problem | None = None) -> Session:
    return _create(SessionFile(problem=problem, settings=SearchSettings(), runs=(), kept={}))


def open_session(session_id: str) -> Session:
    """The id may come from a URL. It is only ever a value in a query."""
    session = Session(session_id)
    session._column("id")
    return session


def session_from_file(data: bytes, name: str = "The file") -> Session:
    """A new session with the content of one that `to_file` saved."""
    return _create(read_session_file(data, name))


def saved_sessions() -> list[SessionSummary]:
    """Those that have customers, last changed first."""
    query = """
        SELECT id, name, customers, (SELECT count(*) FROM runs WHERE session = sessions.id), changed
        FROM sessions WHERE customers > 0 ORDER BY changed DESC"""
    with reading() as connection:
        return [SessionSummary(*row) for row in connection.execute(query)]


def _create(content: SessionFile) -> Session:
    session = Session(secrets.token_hex(6))
    columns = _problem_columns(content.problem) if content.problem else {}
    with writing() as connection:
        connection.execute("INSERT INTO sessions (id, changed) VALUES (?, 0)", (session.id,))
        session._update(connection, settings=content.settings.model_dump_json(), **columns)
        for record in content.runs:
            store(connection, session.id, record)
        for key, value in content.kept.items():
            session._keep(connection, key, value)
    return session


def _problem_columns(problem: Problem) -> dict[str, object]:
    return {
        "problem": problem.model_dump_json(),
        "name": problem.name,
        "customers": len(problem.customers),
        "fingerprint": _fingerprint(problem),
    }


def _fingerprint(problem: Problem) -> str:
    return hashlib.sha256(problem.model_dump_json(exclude=_ONLY_WORDS).encode()).hexdigest()


def _checked(kind: type[Kind], text: str) -> Kind:
    try:
        return kind.model_validate_json(text)
    except ValueError:
        raise InputError(
            f"Part of this session is damaged in {database_path()}, which was left as it is. "
            "Restore the file from a backup, or start a new session from Home."
        ) from None


def _parse(kind: type[Kind], text: str) -> Kind:
    return cast(Kind, _remembered(kind, text))


@lru_cache(maxsize=16)  # a page asks for the same large values many times
def _remembered(kind: type[Frozen], text: str) -> Frozen:
    return _checked(kind, text)
