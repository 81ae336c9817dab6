"""What the figures say about a plan."""

from collections.abc import Iterator

from svrp_core.model.problem import Problem
from svrp_core.model.result import ScoredPlan
from svrp_core.simulation.orders import Orders
from svrp_core.views.words import chance, counted, joined, labels, number

_MOST_NAMED = 3
_NOTICEABLE = 0.05  # stops or stock-outs a day


def days_note(problem: Problem, days: int, intervals: bool = True) -> str:
    if problem.in_sample:
        source = f"In-sample: these {days:,} days repeat the past days that shaped the plans."
    else:
        source = f"From {days:,} fresh simulated days, which neither shaped nor chose the plans."
    return f"{source} ± marks a 95% interval." if intervals else source


def has_faults(plan: ScoredPlan) -> bool:
    return bool(plan.broken_rules) or not all(check.met for check in plan.targets)


def cautions(problem: Problem, plan: ScoredPlan) -> list[str]:
    """Customers left out, hard rules broken and service targets missed."""
    label, lines = labels(problem), []
    if plan.unserved:
        first, left_out = plan.unserved[0], [label.get(u.id, u.id) for u in plan.unserved]
        lines.append(
            f"This plan leaves out {counted(len(left_out), 'customer')}: "
            f"{joined(left_out, _MOST_NAMED)}. {left_out[0]}: {first.reason.rstrip('.')}. "
            f"{first.remedy}"
        )
    lines += plan.broken_rules[:_MOST_NAMED]
    if more := plan.broken_rules[_MOST_NAMED:]:
        lines.append(f"It breaks {counted(len(more), 'more hard rule')}.")
    for check in (check for check in plan.targets if not check.met):
        if check.target == "on_time":
            found, bound = f"{label.get(check.where, check.where)} is served on time", "least"
        else:
            found, bound = f"{check.where} runs short", "most"
        lines.append(
            f"Target missed: {found} on {chance(check.share)} of days, "
            f"and you asked for at {bound} {chance(check.wanted)}."
        )
    return lines


def against_baseline(
    problem: Problem, plan: ScoredPlan, baseline: ScoredPlan, calm_costs: tuple[float, float]
) -> str:
    """What the difference buys. `calm_costs` are the two plans' costs on the average day."""
    if plan.routes == baseline.routes:
        return "This is the plan that average values give: no other suits your settings better."
    parts = [
        f"{_cost_change(*calm_costs)} on a calm day",
        f"{_cost_change(plan.risk.mean, baseline.risk.mean)} on average",
        f"{_cost_change(plan.risk.cvar, baseline.risk.cvar)} on a bad day",
    ]
    sentence = f"Against the plan made on average values, it {joined(parts)}."
    service = joined(list(_service_changes(problem, plan, baseline)))
    return f"{sentence} It {service}." if service else sentence


def _cost_change(cost: float, other: float) -> str:
    share = abs(cost - other) / other if other else 0
    if share < 0.0005:
        return "costs more" if cost > 0 and not other else "costs the same"
    size = f"{share:.1%}" if share < 0.1 else f"{share:.0%}"
    return f"costs {size} more" if cost > other else f"saves {size}"


def _service_changes(problem: Problem, plan: ScoredPlan, baseline: ScoredPlan) -> Iterator[str]:
    visits = float(Orders(problem).presence[len(problem.depots) :].sum())
    late = [(1 - p.figure("on_time")) * (visits - len(p.unserved)) for p in (plan, baseline)]
    if abs(late[0] - late[1]) >= _NOTICEABLE:
        verb = "is late" if problem.rules.when_early == "wait" else "misses the window"
        yield f"{verb} at {_few(late[0], 'stop')} a day instead of {_few(late[1])}"
    short = [p.figure("stockouts") for p in (plan, baseline)]
    if abs(short[0] - short[1]) >= _NOTICEABLE:
        yield f"runs short {_few(short[0], 'time')} a day instead of {_few(short[1])}"
    if len(plan.routes) != len(baseline.routes):
        yield f"uses {counted(len(plan.routes), 'vehicle')} instead of {len(baseline.routes)}"
    if len(plan.unserved) != len(baseline.unserved):
        left_out = counted(len(plan.unserved), "customer")
        yield f"leaves out {left_out} instead of {len(baseline.unserved)}"


def _few(value: float, noun: str = "") -> str:
    text = number(round(value, 2 if value < 1 else 1 if value < 10 else 0))
    return f"{text} {noun}{'' if text == '1' else 's'}" if noun else text
