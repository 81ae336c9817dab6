"""The plan as GPX, for a satnav."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from svrp_core.exports.handout import Call, Handout, Sheet
from svrp_core.exports.lines import point_of, road_lines
from svrp_core.roads.osrm_server import Point

_GPX = "http://www.topografix.com/GPX/1/1"
_PREFIXES = {"depot": "", "reload": "Reload: "}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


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
    for number, line in road_lines(handout).items():
        segment = SubElement(_add_named(root, "trk", handout.sheets[number - 1]), "trkseg")
        for point in line:
            _add_point(segment, "trkpt", point)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _add_named(root: Element, tag: str, sheet: Sheet) -> Element:
    element = SubElement(root, tag)
    _add_text(element, "name", sheet.vehicle)
    _add_text(element, "number", str(sheet.number))
    return element


def _add_call(parent: Element, tag: str, handout: Handout, call: Call, prefix: str) -> None:
    element = _add_point(parent, tag, point_of(call.place))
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
