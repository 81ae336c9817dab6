"""A session's study of fleet sizes. It queues and runs like a run, but adds none."""

from contextlib import suppress
from typing import Self

from pydantic import model_validator

from svrp_core.formats.results import check_scored_plan
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result
from svrp_core.replanning.fleet_size import FleetStudy
from svrp_core.workspace import job_queue
from svrp_core.workspace.fingerprints import fingerprint
from svrp_core.workspace.jobs import Task
from svrp_core.workspace.sessions import Session
from svrp_core.workspace.study_outcomes import FAULT, FINDINGS


class Findings(Frozen):
    fingerprint: str  # of the problem
    study: FleetStudy

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 0 <= self.study.best < len(self.study.sizes):
            raise ValueError("The best size is not among the sizes.")
        return self


def start_study(session: Session, result: Result, plan: Plan, kind: str, risk: float) -> None:
    """For the result's problem, on its reporting days. A double click starts one."""
    settings = result.settings.replace(
        risk=risk, time_limit=None, iterations=None, workers=session.settings.workers
    )
    task = Task(problem=result.problem, settings=settings, start=(plan,), kind_to_size=kind)
    with session.editing():
        if not job_queue.status(session.id, None).is_active:
            session.put(FAULT, None)
            job_queue.submit(session.id, None, task)
    job_queue.attend()


def study_status(session: Session) -> job_queue.JobStatus:
    job_queue.attend()
    return job_queue.status(session.id, None)


def stop_study(session: Session) -> None:
    """The sizes that are done are kept."""
    job_queue.stop(session.id, None)


def study_of(session: Session, result: Result) -> FleetStudy | None:
    """The latest study, if it was of this result's problem."""
    findings = session.kept(FINDINGS, Findings)
    if findings and findings.fingerprint == fingerprint(result.problem):
        with suppress(InputError):  # a session file may hold anything
            for size in findings.study.sizes:
                check_scored_plan(size.plan, result.problem)
            return findings.study
    return None


def study_fault(session: Session) -> str:
    """Why the latest study failed, if it did."""
    return session.kept(FAULT, str) or ""
