"""Runs of the solver, and how each one's end gets from its job's folder into the database."""

import sqlite3
from typing import Annotated, Literal, TypeVar

from pydantic import Field, ValidationError

from svrp_core.model.base import Frozen
from svrp_core.model.progress import Progress
from svrp_core.model.result import Estimate, Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.jobs import Job

RunState = Literal["running", "finished", "stopped", "interrupted", "failed"]
Kind = TypeVar("Kind", bound=Frozen)
_YEAR_3000 = 32_503_680_000


class Run(Frozen):
    id: Annotated[int, Field(ge=1, lt=2**31)]  # counts from 1 in each session
    started: Annotated[float, Field(ge=0, le=_YEAR_3000)]  # seconds since 1970
    settings: SearchSettings
    fingerprint: str  # of the problem that it solved
    state: RunState = "running"
    error: str = ""  # why it failed
    plans: int = 0
    cost: Estimate | None = None  # of the recommended plan

    @property
    def label(self) -> str:
        return f"Run {self.id}"

    @property
    def has_result(self) -> bool:
        return self.state in ("finished", "stopped")

    def ended_with(self, result: Result) -> "Run":
        return self.replace(
            state="stopped" if result.stopped else "finished",
            plans=len(result.plans),
            cost=result.best.metrics["cost"],
        )


class RunRecord(Frozen):
    """All that is saved of a run that has ended."""

    run: Run
    result: Result | None = None
    progress: Progress | None = None  # the last plans of a run that left no result


def has_ended(job: Job, pid: int) -> bool:
    return job.has("result") or job.has("error") or not job.is_run_by(pid)


def record_of(run: Run, job: Job) -> RunRecord:
    """What a job that has ended left behind."""
    if result := _read(Result, job.read("result")):
        return RunRecord(run=run.ended_with(result), result=result)
    progress, error = progress_of(job), job.read("error") or ""
    state = "failed" if error else "interrupted"
    plans = len(progress.front) if progress else 0
    return RunRecord(run=run.replace(state=state, error=error, plans=plans), progress=progress)


def progress_of(job: Job) -> Progress | None:
    return _read(Progress, job.read("progress"))


def store(connection: sqlite3.Connection, session_id: str, record: RunRecord) -> None:
    parts = [
        part and part.model_dump_json() for part in (record.run, record.progress, record.result)
    ]
    connection.execute(
        "INSERT OR REPLACE INTO runs (session, id, run, progress, result) VALUES (?, ?, ?, ?, ?)",
        (session_id, record.run.id, *parts),
    )


def _read(kind: type[Kind], text: str | None) -> Kind | None:
    """A power cut can leave a file empty or cut short, which counts as never written."""
    try:
        return kind.model_validate_json(text or "")
    except ValidationError:
        return None
