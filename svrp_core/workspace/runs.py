"""Runs of the solver, and their rows in the database."""

from contextlib import suppress
from functools import lru_cache
from typing import Annotated, Literal, Self, cast

from pydantic import Field

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.progress import Progress
from svrp_core.model.result import Estimate, Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.database import database_path, execute, select
from svrp_core.workspace.jobs import Job, Kind

RunState = Literal[
    "waiting", "running", "finished", "stopped", "cancelled", "interrupted", "failed"
]
_YEAR_3000 = 32_503_680_000
Timestamp = Annotated[float, Field(ge=0, le=_YEAR_3000)]  # seconds since 1970


class DamageError(InputError):
    """One value in the database can't be read, while others may."""


class Run(Frozen):
    id: Annotated[int, Field(ge=1, lt=2**31)]  # counts from 1 in each session
    started: Timestamp  # when it was asked for
    settings: SearchSettings
    fingerprint: str  # of the problem that it solved
    state: RunState = "running"
    error: str = ""  # why it failed
    plans: Annotated[int, Field(ge=0, lt=2**31)] = 0
    cost: Estimate | None = None  # of the recommended plan

    @property
    def label(self) -> str:
        return f"Run {self.id}"

    @property
    def is_active(self) -> bool:
        return self.state in ("waiting", "running")

    @property
    def has_result(self) -> bool:
        return self.state in ("finished", "stopped")


class RunRecord(Frozen):
    """All that is saved of a run."""

    run: Run
    result: Result | None = None
    progress: Progress | None = None  # the last plans of a run that left no result

    @classmethod
    def with_result(cls, run: Run, result: Result) -> Self:
        state = "stopped" if result.stopped else "finished"
        run = run.replace(state=state, plans=len(result.plans), cost=result.best.metrics["cost"])
        return cls(run=run, result=result)

    @classmethod
    def cut_short(cls, run: Run, progress: Progress | None, error: str = "") -> Self:
        state, plans = "failed" if error else "interrupted", len(progress.front) if progress else 0
        return cls(run=run.replace(state=state, error=error, plans=plans), progress=progress)


def store(session_id: str, record: RunRecord) -> None:
    parts = (record.run, record.progress, record.result)
    execute(
        "INSERT OR REPLACE INTO runs (session, id, run, progress, result) VALUES (?, ?, ?, ?, ?)",
        session_id,
        record.run.id,
        *(part and part.model_dump_json() for part in parts),
    )


def stored_part(session_id: str, run_id: int, column: str, kind: type[Kind]) -> Kind | None:
    rows = select(f"SELECT {column} FROM runs WHERE session = ? AND id = ?", session_id, run_id)
    return parsed(kind, rows[0][column]) if rows and rows[0][column] is not None else None


def save_outcome(session_id: str, run_id: int, job: Job) -> None:
    """Store what a job that has ended left behind."""
    run = None
    with suppress(InputError):  # a damaged row must not hold up the other sessions' jobs
        run = stored_part(session_id, run_id, "run", Run)
    if run is None:
        return
    if result := job.read_as("result", Result):
        store(session_id, RunRecord.with_result(run, result))
    else:
        progress = job.read_as("progress", Progress)
        store(session_id, RunRecord.cut_short(run, progress, job.read("error")))


def cancel(session_id: str, run_id: int) -> None:
    if run := stored_part(session_id, run_id, "run", Run):
        store(session_id, RunRecord(run=run.replace(state="cancelled")))


def parsed(kind: type[Kind], text: str) -> Kind:
    """A value from the database."""
    try:
        if kind is Run:  # small and many, so they would only crowd the large ones out
            return kind.model_validate_json(text)
        return cast(Kind, _remembered(kind, text))
    except ValueError:
        raise DamageError(
            f"Part of this session is damaged in {database_path()}, which was left as it is. "
            "Restore the file from a backup, or open another session from Home."
        ) from None


@lru_cache(maxsize=16)  # a page asks for the same large values many times
def _remembered(kind: type[Frozen], text: str) -> Frozen:
    return kind.model_validate_json(text)
