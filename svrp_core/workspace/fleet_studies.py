"""A session's study of fleet sizes. It runs in a solver's process, but adds no run."""

from contextlib import suppress
from typing import Annotated

from pydantic import Field, ValidationError

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result
from svrp_core.replanning.fleet_size import FleetStudy
from svrp_core.workspace.jobs import Job, Task
from svrp_core.workspace.runs import Run, has_ended, progress_of
from svrp_core.workspace.sessions import Session
from svrp_core.workspace.warming import start_job

_KEY = "fleet study"
_INTERRUPTED = "The comparison ended early, as when the computer is turned off. Start it again."


class StudyState(Frozen):
    fingerprint: str  # of the problem
    # While it runs. A session file may come from anywhere, so this must never be a path.
    job: Annotated[str, Field(pattern=r"^[0-9a-f]{16}$")] | None = None
    pid: Annotated[int, Field(ge=0, lt=2**31)] = 0
    share: float = 0
    study: FleetStudy | None = None
    error: str = ""


def start_study(
    session: Session, run: Run, result: Result, plan: Plan, kind: str, risk: float
) -> None:
    """For the problem that `run` solved, on its reporting days."""
    settings = result.settings.replace(
        risk=risk, time_limit=None, iterations=None, workers=session.settings.workers
    )
    task = Task(problem=result.problem, settings=settings, start=(plan,), kind_to_size=kind)
    job, pid = start_job(task)
    _save(session, StudyState(fingerprint=run.fingerprint, job=job.folder.name, pid=pid))


def study_state(session: Session) -> StudyState | None:
    try:
        state = StudyState.parse(session.get(_KEY))
    except InputError:
        return None
    if state.job is None:
        return state
    job = Job.named(state.job)
    if not has_ended(job, state.pid):
        progress = progress_of(job)
        return state.replace(share=progress.share if progress else 0)
    try:
        state = state.replace(
            job=None, study=FleetStudy.model_validate_json(job.read("result") or "")
        )
    except ValidationError:
        if (saved := session.get(_KEY)).get("job") != state.job:  # another tab was first
            return StudyState.parse(saved)
        state = state.replace(job=None, error=job.read("error") or _INTERRUPTED)
    _save(session, state)
    if not job.has("log"):
        job.remove()
    return state


def stop_study(state: StudyState) -> None:
    """The sizes that are done are kept."""
    if state.job:
        with suppress(FileNotFoundError):  # it has just ended
            Job.named(state.job).write("stop", "")


def _save(session: Session, state: StudyState) -> None:
    session.put(_KEY, state.model_dump(mode="json"))
