"""How many vehicles to use."""

from svrp_core.decision.stress import is_clear
from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate
from svrp_core.replanning.fleet_size import FleetSize, FleetStudy
from svrp_core.views.sentences.verdicts import has_faults
from svrp_core.views.words import costs_text, counted, number, with_interval


def headline(problem: Problem, study: FleetStudy) -> str:
    best = study.sizes[study.best]
    vehicles = of_the_kind(problem, study, counted(best.used, "vehicle"))
    return f"Use {vehicles}: {costs_text(problem, best.plan)}"


def explanation(problem: Problem, study: FleetStudy) -> str:
    best, sizes = study.sizes[study.best], study.sizes
    fewer = [size for size in sizes if size.offered < best.used][-1:]
    more = [size for size in sizes if size.used > best.used][:1]
    parts = [f"That is the best balance at your caution (λ = {number(study.risk)})."]
    if best.plan.unserved:
        parts.append(f"It still leaves out {counted(len(best.plan.unserved), 'customer')}.")
    parts += [_instead(problem, study, size) for size in (*fewer, *more)]
    if not more:
        idle = sizes[-1].used < sizes[-1].offered
        parts.append("More would stay at the depot." if idle else "No larger fleet was tried.")
    if not fewer and best.used > 1:
        parts.append("No smaller fleet was tried.")
    return " ".join(parts)


def of_the_kind(problem: Problem, study: FleetStudy, vehicles: str) -> str:
    return vehicles if len(problem.fleet) == 1 else f"{vehicles} of the kind {study.kind}"


def _instead(problem: Problem, study: FleetStudy, size: FleetSize) -> str:
    def gap(extra: Estimate) -> str:
        if not is_clear(extra):
            return "about the same"
        amount = with_interval(problem, "cost", extra.replace(mean=abs(extra.mean)))
        return f"{amount} {'more' if extra.mean > 0 else 'less'}"

    if left_out := study.left_out(size):
        return f"With {size.used}, there is no room for {counted(left_out, 'customer')}."
    return (
        f"With {size.used}, a day costs {gap(size.extra)} on average and "
        f"{gap(size.extra_on_bad_day)} on a bad day"
        f"{', and a service target is missed' * has_faults(size.plan)}."
    )
