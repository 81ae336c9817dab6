"""One HTML file that needs no network: the map, the risks, and a sheet for each driver."""

from dataclasses import dataclass
from functools import cache, partial
from urllib.parse import urlencode

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from svrp_core.exports.handout import Call, Handout, Sheet
from svrp_core.exports.summary import metrics_that_matter, target_lines, unserved_lines
from svrp_core.model.assumptions import assumptions
from svrp_core.model.places import Place
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.views import words
from svrp_core.views.palette import route_colour
from svrp_core.views.sentences import verdicts

_DIRECTIONS = "https://www.google.com/maps/dir/?"
_BARS = 48
_RISKIEST = 5
_WORTH_A_WARNING = 0.05  # chance of being late or short
_WHEN_SHORT = {
    "return": "If you run short, refill at the depot and come back.",
    "refill_when_empty": "If you run short or are empty, refill at the depot and come back.",
    "refill_early": "Refill on the way where a note says so. If you still run short, refill at "
    "the depot and come back.",
    "leave_short": "If you run short, deliver what you have and drive on.",
}


@dataclass(frozen=True)
class _Histogram:
    heights: list[float]  # as shares of the tallest
    first_bad: int  # the first bar that lies within the worst 5% of days
    ticks: list[float]  # the cost at which each quarter of the axis begins
    usual: tuple[float, float]  # the costs of 9 days in 10


def report_bytes(handout: Handout) -> bytes:
    from svrp_core.views.maps.drawing import plan_map

    problem, plan, simulator = handout.problem, handout.plan, handout.simulator
    [outcome] = simulator.run([plan], simulator.days(plan.days, handout.result.seed))
    page = _template().render(
        handout=handout,
        problem=problem,
        plan=plan,
        map=plan_map(problem, plan, tiles=False).get_root().render(),
        metrics=metrics_that_matter(problem, plan),
        histogram=_histogram(outcome.cost),
        comparison=_comparison(handout),
        riskiest=_riskiest(handout.sheets),
        unserved=unserved_lines(problem, plan),
        targets=target_lines(problem, plan),
        assumed=list(assumptions(problem).values()),
        when_short=_WHEN_SHORT[problem.rules.when_short],
        money=partial(words.money, problem),
        notes=partial(_notes, problem),
    )
    return page.encode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = {"words": words, "verdicts": verdicts, "colour": route_colour, "link": _directions}
    return environment.get_template("report.html", globals=helpers)


def _histogram(costs: Doubles) -> _Histogram | None:
    if np.ptp(costs) <= 1e-6 * costs.max():
        return None
    counts, edges = np.histogram(costs, _BARS)
    low, high = np.quantile(costs, [0.05, 0.95]).tolist()
    return _Histogram(
        heights=(counts / counts.max()).tolist(),
        first_bad=int(np.searchsorted(edges, high)),
        ticks=edges[: -1 : _BARS // 4].tolist(),
        usual=(low, high),
    )


def _comparison(handout: Handout) -> str:
    plan, baseline = handout.plan, handout.result.baseline
    if baseline is None or baseline.routes == plan.routes:
        return ""
    calm, baseline_calm = (handout.simulator.on_average_day(p)["cost"] for p in (plan, baseline))
    return verdicts.against_baseline(handout.problem, plan, baseline, (calm, baseline_calm))


def _riskiest(sheets: list[Sheet]) -> list[tuple[Sheet, Call]]:
    stops = [(sheet, call) for sheet in sheets for call in sheet.stops if _risk(call) >= 0.01]
    return sorted(stops, key=lambda stop: -_risk(stop[1]))[:_RISKIEST]


def _risk(call: Call) -> float:
    return max(call.late or 0, call.short or 0)


def _notes(problem: Problem, call: Call) -> list[str]:
    """What a driver should know at this stop."""
    notes = []
    if call.refill_below:
        level = f"{words.number(call.refill_below)} {problem.units.load}"
        notes.append(f"Refill on the way here if under {level} are on board.")
    if call.wait and call.wait >= 0.5:
        notes.append(f"Wait {call.wait:.0f} min before serving.")
    if call.rest:
        notes.append(f"Your break of {call.rest:g} min usually comes after this stop.")
    for share, event in ((call.late, "Late"), (call.short, "Short")):
        if share and share >= _WORTH_A_WARNING:
            notes.append(f"{event} on {words.chance(share)} of days.")
    return notes


def _directions(place: Place) -> str:
    """Opens a phone's navigation. Nothing is sent anywhere until the link is followed."""
    target = place.address if place.lat is None else f"{place.lat:.6f},{place.lon:.6f}"
    query = {"api": 1, "destination": target, "travelmode": "driving"}
    return _DIRECTIONS + urlencode(query) if target else ""
