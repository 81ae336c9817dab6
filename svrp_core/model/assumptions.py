"""The values that nobody stated, in words, so that each can be shown as assumed."""

from collections.abc import Iterator

from svrp_core.model.problem import Problem

_WHEN_SHORT = {
    "return": "returns to the depot for more",
    "refill_when_empty": "returns to the depot for more",
    "refill_early": "refills early when that is cheaper",
    "leave_short": "leaves the order short",
}


def assumptions(problem: Problem) -> dict[str, str]:
    """A sentence for each assumed setting that matters here, by the setting's dotted name."""
    sentences = dict(_fleet(problem))
    if problem.model:
        sentences = {key: text for key, text in sentences.items() if key == "fleet.capacity"}
    else:
        sentences |= dict(_days(problem)) | dict(_windows(problem))
    sentences |= dict(_roads(problem))
    return {key: text for key, text in sentences.items() if key not in problem.stated}


def clock(minutes: float) -> str:
    """Minutes after midnight as 08:05, or as 01:30+1 on the next day."""
    days, rest = divmod(round(minutes), 1440)
    return f"{rest // 60:02}:{rest % 60:02}" + (f"+{days}" if days else "")


def _fleet(problem: Problem) -> Iterator[tuple[str, str]]:
    kind, money = problem.fleet[0], problem.units.currency
    if kind.capacity is None:
        yield "fleet.capacity", "Vehicles carry any load."
    if kind.count is None:
        yield "fleet.count", "There are as many vehicles as needed."
    if kind.shift:
        yield "fleet.shift", f"Overtime begins after {kind.shift / 60:g} hours."
    per_distance = "km" if problem.on_globe else "unit of distance"
    yield "fleet.cost_per_vehicle", f"A vehicle costs {money}{kind.cost_per_vehicle:g} a day."
    yield "fleet.cost_per_km", f"Driving costs {money}{kind.cost_per_km:g} a {per_distance}."
    yield "fleet.pay_per_hour", f"Drivers are paid {money}{kind.pay_per_hour:g} an hour."
    yield "fleet.overtime_per_hour", f"Overtime pays {money}{kind.overtime_per_hour:g} an hour."


def _days(problem: Problem) -> Iterator[tuple[str, str]]:
    demand, travel = problem.uncertainty.demand, problem.uncertainty.travel
    service, customers = problem.uncertainty.service, problem.customers
    ordering = [customer for customer in customers if customer.demand]
    if demand.distribution not in ("fixed", "history") and ordering:
        if any(customer.demand_distribution is None for customer in ordering):
            yield "uncertainty.demand.distribution", f"Order sizes are {demand.distribution}."
        if demand.distribution != "poisson" and any(c.demand_std is None for c in ordering):
            yield "uncertainty.demand.spread", f"Order sizes vary by {demand.spread:.0%}."
    if travel.distribution in ("uniform", "lognormal"):
        text = f"Driving times vary by {travel.spread:.0%} ({travel.distribution})."
        yield "uncertainty.travel.spread", text
    if any(customer.service_minutes is None for customer in customers):
        yield "uncertainty.service.minutes", f"A stop takes {service.minutes:g} minutes."
    if any(kind.capacity for kind in problem.fleet):
        action = _WHEN_SHORT[problem.rules.when_short]
        yield "rules.when_short", f"A driver who runs short {action}."
        if problem.rules.when_short != "leave_short":
            text = f"A refill takes {service.refill_minutes:g} minutes."
            yield "uncertainty.service.refill_minutes", text
        else:
            text = f"A unit short costs {problem.units.currency}{problem.costs.short_per_unit:g}."
            yield "costs.short_per_unit", text


def _windows(problem: Problem) -> Iterator[tuple[str, str]]:
    undated = [depot for depot in problem.depots if depot.window_start is None]
    if undated and not problem.benchmark:
        yield "depot.window_start", f"The depot opens at {clock(problem.opening(undated[0]))}."
    has_windows = any(c.window_start or c.window_end is not None for c in problem.customers)
    if has_windows and problem.rules.windows != "ignore":
        action = "waits" if problem.rules.when_early == "wait" else "serves at a penalty"
        yield "rules.when_early", f"A driver who is early {action}."
        text = f"A minute late costs {problem.units.currency}{problem.costs.late_per_minute:g}."
        yield "costs.late_per_minute", text


def _roads(problem: Problem) -> Iterator[tuple[str, str]]:
    travel, matrices = problem.travel, problem.travel.matrices
    if problem.on_globe and (matrices is None or matrices.distances is None):
        yield "travel.detour", f"Roads are {travel.detour:g} times as long as the straight line."
    if not problem.model and (matrices is None or matrices.durations is None):
        speed = travel.speed_for(problem.on_globe)
        yield "travel.speed", f"Vehicles cover {speed:g} {problem.distance_unit} an hour."
