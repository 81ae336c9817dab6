"""A replan is a run like any other, with a note of the plan that it began from."""

from svrp_core.decision.exploration import PlanRef
from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.replanning.freedom import Freedom
from svrp_core.replanning.replanner import REPLAN_SECONDS
from svrp_core.workspace.sessions import Session

_CUSTOMERS_IN_USUAL_TIME = 200


class Origin(Frozen):
    ref: PlanRef
    name: str
    plan: Plan
    freedom: Freedom


def replan_seconds(customers: int) -> float:
    return REPLAN_SECONDS * max(1, customers // _CUSTOMERS_IN_USUAL_TIME)


def start_replan(session: Session, origin: Origin) -> None:
    old = session.result(origin.ref.run)
    with session.editing():
        seconds = replan_seconds(len(session.require_problem().customers))
        settings = session.settings.replace(
            algorithm="auto", parameters={}, time_limit=seconds, iterations=None
        )
        run = session.start_run(
            settings,
            [origin.plan],
            freedom=origin.freedom.model_dump(),
            made_for=old.problem if old else None,
        )
        session.put(f"replan.{run.id}", origin)


def origin_of(session: Session, run_id: int) -> Origin | None:
    """None for a run that was no replan."""
    return session.kept(f"replan.{run_id}", Origin)
