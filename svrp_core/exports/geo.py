"""The plan as GeoJSON and as GPX. Lines follow the roads where an OSRM server gives them."""

import json
import re
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from svrp_core.exports.handout import Call, Handout, Sheet
from svrp_core.exports.table import filled_columns, plain_value
from svrp_core.model.base import InputError
from svrp_core.model.places import Place
from svrp_core.roads.osrm import road_geometry
from svrp_core.views.palette import route_colour

Point = tuple[float, float]  # lat, lon

_GPX = "http://www.topografix.com/GPX/1/1"
_PREFIXES = {"depot": "", "reload": "Reload: "}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def geojson_bytes(handout: Handout) -> bytes:
    roads = _roads(handout)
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


def gpx_bytes(handout: Handout) -> bytes:
    """Waypoints for a list of stops, routes for turn-by-turn guidance, and tracks along roads."""
    root = Element("gpx", version="1.1", creator="Leeway", xmlns=_GPX)
    _add_text(SubElement(root, "metadata"), "name", handout.title)
    for sheet in handout.sheets:
        for call in sheet.stops:
            _add_call(root, "wpt", handout, call, f"{sheet.vehicle} {call.number}. ")
    for call in handout.unserved:
        _add_call(root, "wpt", handout, call, "Not served: ")
    for sheet in handout.sheets:
        route = _add_named(root, "rte", sheet)
        for call in sheet.calls:
            prefix = _PREFIXES.get(call.type, f"{call.number}. ")
            _add_call(route, "rtept", handout, call, prefix)
    for number, line in _roads(handout).items():
        segment = SubElement(_add_named(root, "trk", handout.sheets[number - 1]), "trkseg")
        for point in line:
            _add_point(segment, "trkpt", point)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _roads(handout: Handout) -> dict[int, list[Point]]:
    """Each route's line by its number. Without a server that answers, there are none."""
    road = road_geometry(handout.problem)
    if road is None:
        return {}
    try:
        return {
            sheet.number: [
                point
                for a, b in pairwise(call.place for call in sheet.calls)
                for point in road(a.id, b.id) or [_point(a), _point(b)]
            ]
            for sheet in handout.sheets
        }
    except InputError:
        return {}


def _point(place: Place) -> Point:
    return place.lat or 0, place.lon or 0


def _route_feature(sheet: Sheet, road: list[Point] | None) -> dict[str, Any]:
    line = road or [_point(call.place) for call in sheet.calls]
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
    return _feature("Point", _point(call.place)[::-1], properties | route)


def _feature(shape: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _add_named(root: Element, tag: str, sheet: Sheet) -> Element:
    element = SubElement(root, tag)
    _add_text(element, "name", sheet.vehicle)
    _add_text(element, "number", str(sheet.number))
    return element


def _add_call(parent: Element, tag: str, handout: Handout, call: Call, prefix: str) -> None:
    element = _add_point(parent, tag, _point(call.place))
    verb = "Leave" if call.number == 0 else "Arrive"
    arrival = f"{verb} {handout.times(call.arrival)}" if call.arrival else ""
    window = handout.window(call.place)
    rest = f"Then usually the break of {call.rest:g} min" if call.rest else ""
    details = [arrival, window and f"Window {window}", rest, call.place.address]
    details += [call.reason.rstrip("."), call.remedy]
    _add_text(element, "name", prefix + call.place.label)
    _add_text(element, "desc", ". ".join(filter(None, details)))


def _add_point(parent: Element, tag: str, point: Point) -> Element:
    lat, lon = point
    return SubElement(parent, tag, lat=f"{lat:.7f}", lon=f"{-180 if lon == 180 else lon:.7f}")


def _add_text(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)
