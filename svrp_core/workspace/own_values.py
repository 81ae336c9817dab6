"""A published model overwrites many values, so the user's own are kept to go back to."""

from contextlib import suppress

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.published import apply_model, without_model
from svrp_core.workspace.edits import with_value
from svrp_core.workspace.sessions import Session

_KEY = "own values"
_HISTORY = "uncertainty.demand.history"
_OVERWRITTEN = {"fleet", "uncertainty", "costs", "rules", "travel", "stated"}


def use_model(session: Session, problem: Problem, name: str) -> None:
    if not problem.model:
        values = problem.model_dump(
            mode="json", include=_OVERWRITTEN, exclude={"travel": {"matrices"}}
        )
        session.put(_KEY, {"depots": _depots(problem), "values": values})
    history = problem.uncertainty.demand.history
    session.save_problem(with_value(apply_model(problem, name), _HISTORY, history))


def leave_model(session: Session, problem: Problem) -> None:
    """Back to the user's own values or, where there were none, to the planner's defaults."""
    session.save_problem(_with_own_values(session, problem) or without_model(problem))
    session.put(_KEY, None)


def has_own_values(session: Session, problem: Problem) -> bool:
    return _with_own_values(session, problem) is not None


def _with_own_values(session: Session, problem: Problem) -> Problem | None:
    kept = session.get(_KEY)
    if kept and kept["depots"] == _depots(problem):  # else other customers were loaded since
        travel = kept["values"]["travel"] | {"matrices": problem.travel.matrices}
        with suppress(InputError):
            return problem.replace(**(kept["values"] | {"travel": travel, "model": None}))
    return None


def _depots(problem: Problem) -> list[str]:
    return [f"{depot.id} {depot.lat} {depot.lon} {depot.x} {depot.y}" for depot in problem.depots]
