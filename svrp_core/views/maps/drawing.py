"""Maps of customers and of plans."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import folium
import numpy as np

from svrp_core.decision.replay import Leg, planned_legs
from svrp_core.decision.trips import route_ends, trips_of
from svrp_core.model.base import InputError
from svrp_core.model.places import Customer
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.roads.osrm import road_geometry
from svrp_core.views.maps.canvas import scene_map
from svrp_core.views.maps.layout import near_depot, positions
from svrp_core.views.palette import GREY, route_colour
from svrp_core.views.sentences.stops import lock_lines, window_of
from svrp_core.views.words import number

_MOST_IN_LEGEND = 12
_NO_COORDINATES = "No coordinates were given. Places are laid out by their distances: not a map."

Line = list[list[float]]


@dataclass(frozen=True)
class Shading:
    """Colours for stops by id, in place of their route's, and the legend that explains them."""

    colours: Mapping[str, str]
    legend: Sequence[tuple[str, str]]  # colour and meaning; without a colour, a heading


def customer_map(problem: Problem, *, dark: bool = False) -> folium.Map:
    """Depots as squares, and customers as dots whose area grows with their order."""
    drawing = _Drawing(problem)
    largest = max(customer.demand for customer in problem.customers) or 1
    stops = [
        drawing.stop(customer, route_colour(0))
        | {"radius": drawing.radius * (0.6 + (customer.demand / largest) ** 0.5)}
        for customer in problem.customers
    ]
    return drawing.finish({"stops": stops, "routes": [], "legend": []}, dark, tiles=True)


def plan_map(
    problem: Problem,
    plan: Plan,
    *,
    focus: int | None = None,
    shading: Shading | None = None,
    details: Mapping[str, str] | None = None,
    driven: Sequence[Sequence[Leg]] | None = None,
    dark: bool = False,
    tiles: bool = True,
) -> folium.Map:
    """Routes with numbered stops and arrows.

    `focus` is the index of the route to bring forward. `details` adds to stops' tooltips.
    `driven` holds each route's legs on one day, which the map can then play.
    """
    drawing = _Drawing(problem)
    customers = {customer.id: customer for customer in problem.customers}
    colours, details = shading.colours if shading else {}, details or {}
    routes, stops = [], []
    for index, route in enumerate(plan.routes):
        name, colour = route.vehicle or f"Route {index + 1}", route_colour(index)
        faint = focus not in (None, index)
        legs = planned_legs(problem, route) if driven is None else driven[index]
        lines = [drawing.leg(leg) for leg in legs]
        routes.append({"text": name, "colour": colour, "faint": faint, "legs": lines})
        roles = _roles(problem, route)
        for position, stop in enumerate(route.stops, 1):
            about = (f"Stop {position} of {name}", *roles[stop], details.get(stop, ""))
            dot = drawing.stop(customers.pop(stop), colours.get(stop, colour), *about)
            stops.append(dot | {"number": position, "faint": faint})
    legend = list(shading.legend) if shading else _route_legend(routes)
    if customers:
        reasons = {u.id: (f"Not served: {u.reason}", u.remedy) for u in plan.unserved}
        for customer in customers.values():
            dot = drawing.stop(customer, GREY, *reasons.get(customer.id, ("Not served",)))
            stops.append(dot | {"number": "!", "unserved": True, "faint": focus is not None})
        legend.append(("", "! Not served"))
    stops.sort(key=lambda stop: not stop["faint"])
    scene = {"stops": stops, "routes": routes, "legend": legend, "timed": driven is not None}
    return drawing.finish(scene, dark, tiles)


class _Drawing:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        points = positions(problem).round(6).tolist()
        self._at = {place.id: point for place, point in zip(problem.places, points, strict=True)}
        self._note = "" if problem.on_globe or problem.on_plane else _NO_COORDINATES
        self._roads: Callable[[str, str], Any] | None = road_geometry(problem)
        self._locks = lock_lines(problem)
        self.radius = 6 if len(points) <= 300 else 3.5

    def stop(self, customer: Customer, colour: str, *about: str) -> dict[str, Any]:
        units = self._problem.units
        order = f"Orders about {number(customer.demand)} {units.load}"
        order += f", {number(customer.volume)} {units.volume}" if customer.volume else ""
        lines = [
            customer.label,
            order if customer.demand else "",
            window_of(self._problem, customer),
            *about,
            self._locks.get(customer.id, ""),
        ]
        return {
            "id": customer.id,
            "at": self._at[customer.id],
            "text": "\n".join(filter(None, lines)),
            "colour": colour,
            "radius": self.radius,
        }

    def leg(self, leg: Leg) -> dict[str, Any]:
        points = [self._at[leg.origin], *self._road(leg), self._at[leg.target]]
        times = {"leaves": round(leg.leaves, 2), "arrives": round(leg.arrives, 2)}
        return {"points": points, "extra": leg.extra, **times}

    def finish(self, scene: dict[str, Any], dark: bool, tiles: bool) -> folium.Map:
        depots = [{"at": self._at[d.id], "text": f"{d.label}\nDepot"} for d in self._problem.depots]
        scene = scene | {"depots": depots, "note": self._note, "dark": dark}
        scene["clock"] = not self._problem.benchmark
        return scene_map(scene, self._problem.on_globe, tiles)

    def _road(self, leg: Leg) -> Line:
        try:
            road = self._roads(leg.origin, leg.target) if self._roads else None
        except InputError as error:
            self._roads, self._note = None, f"Some legs are drawn as straight lines. {error}"
            return []
        return near_depot(self._problem, np.array(road)).round(6).tolist() if road else []


def _roles(problem: Problem, route: Route) -> dict[str, list[str]]:
    """What a tooltip says of a stop's trip, and of a route that ends there."""
    trips = trips_of(route)
    roles = {
        stop: [f"Trip {number} of {len(trips)}" * (len(trips) > 1)]
        for number, trip in enumerate(trips, 1)
        for stop in trip
    }
    for trip in trips[1:]:
        roles[trip[0]][0] += ", first after the reload"
    if trips and route_ends(problem, route)[1] is None:
        roles[route.stops[-1]].append("The route ends here")
    return roles


def _route_legend(routes: Sequence[dict[str, Any]]) -> list[tuple[str, str]]:
    shown = [(route["colour"], route["text"]) for route in routes if not route["faint"]]
    return shown if len(shown) <= _MOST_IN_LEGEND else []
