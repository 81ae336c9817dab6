"""Where a plan runs on the globe, for GeoJSON and GPX."""

from itertools import pairwise

from svrp_core.exports.handout import Handout
from svrp_core.model.base import InputError
from svrp_core.model.places import Place
from svrp_core.roads.osrm import road_geometry
from svrp_core.roads.osrm_server import Point


def road_lines(handout: Handout) -> dict[int, list[Point]]:
    """Each route's line by its number. Without a server that answers, there are none."""
    road = road_geometry(handout.problem)
    if road is None:
        return {}
    try:
        return {
            sheet.number: [
                point
                for a, b in pairwise(call.place for call in sheet.calls)
                for point in road(a.id, b.id) or [point_of(a), point_of(b)]
            ]
            for sheet in handout.sheets
        }
    except InputError:
        return {}


def point_of(place: Place) -> Point:
    return place.lat or 0, place.lon or 0
