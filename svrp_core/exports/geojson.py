"""The plan as GeoJSON. Lines follow the roads where an OSRM server gives them."""

import json
from typing import Any

from svrp_core.exports.handout import Call, Handout, Sheet
from svrp_core.exports.lines import point_of, road_lines
from svrp_core.exports.table import filled_columns, plain_value
from svrp_core.roads.osrm_server import Point
from svrp_core.views.palette import route_colour


def geojson_bytes(handout: Handout) -> bytes:
    roads = road_lines(handout)
    features = [_route_feature(sheet, roads.get(sheet.number)) for sheet in handout.sheets]
    for sheet in handout.sheets:
        route = {"route": sheet.number, "vehicle": sheet.vehicle}
        route["marker-color"] = route_colour(sheet.number - 1)
        features += [
            _call_feature(handout, call, route) for call in sheet.calls if call.type != "depot"
        ]
    others = [*(Call("depot", depot) for depot in handout.problem.depots), *handout.unserved]
    features += [_call_feature(handout, call, {}) for call in others]
    collection = {"type": "FeatureCollection", "name": handout.title, "features": features}
    return json.dumps(collection, ensure_ascii=False).encode() + b"\n"


def _route_feature(sheet: Sheet, road: list[Point] | None) -> dict[str, Any]:
    line = road or [point_of(call.place) for call in sheet.calls]
    figures = sheet.figures
    properties = {
        "type": "route",
        "route": sheet.number,
        "vehicle": sheet.vehicle,
        "departure_minutes": sheet.departure,
        "stops": figures.route.stops,
        "trips": sheet.trips,
        "cost": figures.cost.mean,
        "cost_ci95": figures.cost.ci95,
        "chance_late": figures.late,
        "chance_short": figures.short,
        "follows_roads": road is not None,
        "stroke": route_colour(sheet.number - 1),
    }
    return _feature("LineString", [point[::-1] for point in line], properties)


def _call_feature(handout: Handout, call: Call, route: dict[str, Any]) -> dict[str, Any]:
    columns = [c for c in filled_columns([call]) if c.name not in ("lat", "lon", "x", "y")]
    properties = {column.name: plain_value(handout, column, call) for column in columns}
    return _feature("Point", point_of(call.place)[::-1], properties | route)


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
