"""Figures with their units, and the small words that pages, commands and exports share.

Units and names are users' text, so escape what these return for the place where it is shown.
"""

import math
from collections.abc import Sequence

from svrp_core.model.places import Place
from svrp_core.model.problem import Problem
from svrp_core.model.result import Estimate, ScoredPlan
from svrp_core.model.search_settings import Metric, Objective

LABELS: dict[Objective, str] = {
    "cost": "Average cost",
    "std": "Spread of cost",
    "cvar": "Cost of a bad day",
    "worst": "Cost of the worst day",
    "distance": "Distance",
    "travel_time": "Driving time",
    "pay": "Drivers' pay",
    "vehicles": "Vehicles",
    "window_penalty": "Window penalty",
    "on_time": "Stops on time",
    "stockouts": "Stock-outs",
    "overtime": "Overtime",
    "longest_route": "Longest route",
}
MEANINGS: dict[Objective, str] = {
    "cost": "What a day costs on average: vehicles, distance, pay and penalties.",
    "std": "How far a day's cost usually is from the average (its standard deviation).",
    "cvar": "The average cost of the worst 5% of days (CVaR).",
    "worst": "The cost of the dearest simulated day.",
    "distance": "Distance driven a day, return trips included.",
    "travel_time": "Minutes driven a day by all vehicles.",
    "pay": "Pay a day, overtime included.",
    "vehicles": "Vehicles used.",
    "window_penalty": "Penalties a day for arriving late or serving early.",
    "on_time": "The share of stops served within their window.",
    "stockouts": "How often a vehicle runs short in a day.",
    "overtime": "Minutes worked past the shift a day, by all drivers.",
    "longest_route": "Minutes from departure to return on the day's longest route.",
}
_MONEY = ("cost", "std", "cvar", "worst", "pay", "window_penalty")
_MINUTES = ("travel_time", "overtime", "longest_route")
_MOST_DECIMALS = 3


def unit_of(problem: Problem, objective: Objective) -> str:
    """Empty for counts, and for a published model's costs, which aren't money."""
    if objective in _MONEY:
        return "" if problem.model else problem.units.currency
    if objective in _MINUTES:
        return "min"
    return {"distance": problem.distance_unit, "on_time": "%"}.get(objective, "")


def axis_title(problem: Problem, objective: Objective, label: str = "") -> str:
    """As in "Distance (km)", or with another `label`. Plot `shown_value` under it."""
    unit, label = unit_of(problem, objective), label or LABELS[objective]
    return f"{label} ({unit})" if unit else label


def limit_side(objective: Objective) -> str:
    return "at least" if objective == "on_time" else "at most"


def shown_value(objective: Objective, value: float) -> float:
    """The value in the unit of `unit_of`: the share on time becomes a percentage."""
    return 100 * value if objective == "on_time" else value


def number(value: float, decimals: int | None = None) -> str:
    """With thousands separators and, unless `decimals` says, about three significant digits."""
    if decimals is not None:
        return f"{value:z,.{decimals}f}"
    text = number(value, _decimals(value))
    return text.rstrip("0").rstrip(".") if "." in text else text


def with_unit(
    problem: Problem, objective: Objective, value: float, decimals: int | None = None
) -> str:
    """As in "€1,240", "312 km" or "97.5%"."""
    unit, value = unit_of(problem, objective), shown_value(objective, value)
    if decimals is None and objective in _MONEY and unit:
        decimals = 0 if abs(value) >= 100 or value == round(value) else 2
    text = number(value, decimals)
    if objective in _MONEY and unit and not unit[-1].isalpha():
        return f"-{unit}{text[1:]}" if text.startswith("-") else unit + text
    return text + unit if unit in ("", "%") else f"{text} {unit}"


def money(problem: Problem, value: float) -> str:
    return with_unit(problem, "cost", value)


def with_interval(problem: Problem, objective: Objective, estimate: Estimate) -> str:
    """A mean with its 95% interval, as in "€1,240 ± 3". A certain figure has none."""
    margin = shown_value(objective, (estimate.ci95[1] - estimate.ci95[0]) / 2)
    if margin <= 0:
        return with_unit(problem, objective, estimate.mean)
    decimals = min(max(0, -math.floor(math.log10(margin))), _MOST_DECIMALS)
    if decimals == 1 and objective in _MONEY:
        decimals = 2
    margin = max(margin, 10**-decimals)
    return f"{with_unit(problem, objective, estimate.mean, decimals)} ± {number(margin, decimals)}"


def counted(count: int, noun: str) -> str:
    """As in "1 plan" and "12 plans"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def plan_name(index: int) -> str:
    """From a PlanRef's index. Its module loads numba, which the first pages don't wait for."""
    if index < -1:
        return "Plan in use today"
    return "Plan on averages" if index < 0 else f"Plan {index + 1}"


def labels(problem: Problem) -> dict[str, str]:
    return {place.id: place.label for place in problem.places}


def chance(share: float) -> str:
    """A rare event is never rounded to none, nor a likely one to all."""
    if 0 < share < 0.001 or 0.999 < share < 1:
        return "under 0.1%" if share < 0.5 else "over 99.9%"
    return f"{share:.1%}" if 0 < share < 0.1 or 0.99 < share < 1 else f"{share:.0%}"


def joined(parts: Sequence[str], most: int | None = None) -> str:
    """As in "a, b and c", or "a, b and 7 more"."""
    if most and len(parts) > most + 1:
        parts = [*parts[:most], f"{len(parts) - most:,} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def figure_text(problem: Problem, plan: ScoredPlan, objective: Objective) -> str:
    """A mean with its interval, or a risk figure."""
    match objective:
        case "std" | "cvar" | "worst":
            return with_unit(problem, objective, plan.figure(objective))
        case _:
            return with_interval(problem, objective, plan.metrics[objective])


def signed(problem: Problem, gap: Estimate, metric: Metric = "cost") -> str:
    return "+" * (gap.mean > 0) + with_interval(problem, metric, gap)


def costs_text(problem: Problem, plan: ScoredPlan) -> str:
    average, bad_day = figure_text(problem, plan, "cost"), money(problem, plan.risk.cvar)
    return f"{average} on average and {bad_day} on a bad day"


def chance_with_interval(share: float, ci95: tuple[float, float], of: str = "") -> str:
    return f"{chance(share)}{of} ({chance(ci95[0])} to {chance(ci95[1])})"


def name_and_id(place: Place) -> str:
    """For lists to choose from, as names may repeat."""
    return f"{place.name} ({place.id})" if place.name else place.id


def _decimals(value: float) -> int:
    return min(max(0, 2 - math.floor(math.log10(abs(value)))), _MOST_DECIMALS) if value else 0
