"""The plan in use today, which the user uploads to set beside ours."""

from pydantic import Field

from svrp_core.decision.exploration import TODAY
from svrp_core.decision.trips import with_stops
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.workspace.sessions import Session

_PLAN, _UPLOADS = "today.plan", "today.uploads"


class Today(Frozen):
    # In a PlanRef. Each upload has its own, so that nothing cached is mistaken for it.
    index: int = Field(le=TODAY)
    file: str
    plan: Plan

    def plan_for(self, problem: Problem) -> Plan:
        """Without the stops that are no longer customers."""
        customers = {customer.id for customer in problem.customers}
        routes = [with_stops(r, [s for s in r.stops if s in customers]) for r in self.plan.routes]
        if not any(route.stops for route in routes):
            raise InputError(f"{self.file} serves none of these customers. Upload another plan.")
        return self.plan.replace(routes=routes)


def today_of(session: Session) -> Today | None:
    return session.kept(_PLAN, Today)


def save_today(session: Session, file: str, plan: Plan) -> None:
    with session.editing():
        uploads = max(session.kept(_UPLOADS, int) or 0, 0)
        session.put(_UPLOADS, uploads + 1)
        session.put(_PLAN, Today(index=TODAY - uploads, file=file, plan=plan))


def forget_today(session: Session) -> None:
    session.put(_PLAN, None)
