"""A published model overwrites many values, so the user's own are kept to go back to."""

from contextlib import suppress
from typing import Any

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.model.published import apply_model, without_model
from svrp_core.workspace.edits import with_value
from svrp_core.workspace.sessions import Session

_KEY = "own-values"
_HISTORY = "uncertainty.demand.history"
_OVERWRITTEN = {"fleet", "uncertainty", "costs", "rules", "travel", "stated"}


class OwnValues(Frozen):
    depots: tuple[str, ...]  # to tell when other customers have been loaded
    values: dict[str, Any]  # parts of a problem, without its matrices


def use_model(session: Session, name: str) -> None:
    with session.editing():
        problem = session.require_problem()
        if not problem.model:
            values = problem.model_dump(
                mode="json", include=_OVERWRITTEN, exclude={"travel": {"matrices"}}
            )
            session.put(_KEY, OwnValues(depots=_depots(problem), values=values))
        history = problem.uncertainty.demand.history
        session.save_problem(with_value(apply_model(problem, name), _HISTORY, history))


def leave_model(session: Session) -> None:
    """Back to the user's own values or, where there were none, to the planner's defaults."""
    with session.editing():
        problem = session.require_problem()
        if problem.model:  # else another tab was first
            session.save_problem(_with_own_values(session, problem) or without_model(problem))
            session.put(_KEY, None)


def has_own_values(session: Session, problem: Problem) -> bool:
    return _with_own_values(session, problem) is not None


def _with_own_values(session: Session, problem: Problem) -> Problem | None:
    own = session.kept(_KEY, OwnValues)
    if own and own.depots == _depots(problem) and isinstance(own.values.get("travel"), dict):
        travel = own.values["travel"] | {"matrices": problem.travel.matrices}
        with suppress(InputError):
            return Problem.parse(dict(problem) | own.values | {"travel": travel, "model": None})
    return None


def _depots(problem: Problem) -> tuple[str, ...]:
    return tuple(f"{d.id} {d.lat} {d.lon} {d.x} {d.y}" for d in problem.depots)
