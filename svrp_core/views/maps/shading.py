"""Colouring a map's stops by their risk, or by what happened on one day."""

from collections.abc import Mapping, Sequence

from svrp_core.decision.replay import RouteDay
from svrp_core.views import palette
from svrp_core.views.maps.drawing import Shading
from svrp_core.views.sentences.stops import WORTH_A_WORD

_OFTEN = 0.2
_SAFE, _SOMETIMES, _RISKY = palette.RISK_SCALE


def risk_shading(chances: Mapping[str, float], event: str) -> Shading:
    colours = {
        stop: palette.RISK_SCALE[(share >= WORTH_A_WORD) + (share >= _OFTEN)]
        for stop, share in chances.items()
    }
    steps = [f"under {WORTH_A_WORD:.0%}", f"{WORTH_A_WORD:.0%} to {_OFTEN:.0%}", "more"]
    return Shading(colours, [("", f"Days {event}:"), *zip(palette.RISK_SCALE, steps, strict=True)])


def day_shading(days: Sequence[RouteDay]) -> Shading:
    colours = {stop: palette.GREY for day in days for stop in day.route.stops}
    for visit in (visit for day in days for visit in day.visits):
        colours[visit.id] = _RISKY if visit.short else _SOMETIMES if visit.late_minutes else _SAFE
    meanings = {_SAFE: "on time", _SOMETIMES: "late", _RISKY: "ran short", palette.GREY: "no order"}
    legend = [(colour, text) for colour, text in meanings.items() if colour in colours.values()]
    if any(leg.extra for day in days for leg in day.legs):
        legend.append(("", "┄ trip to refill"))
    return Shading(colours, legend)
