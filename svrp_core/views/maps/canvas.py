"""A folium map that needs no network, and the one layer that draws a scene on it."""

import base64
import json
import os
import re
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import folium
from folium.template import Template
from xstatic.pkg import leaflet

_OPEN_STREET_MAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_CREDIT = '&copy; <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'
_JSON_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
_UNSAFE = re.compile(r"[<>&{}$`]")


class _Scene(folium.MacroElement):
    """One script draws everything. A folium object for each stop takes seconds at 1,000 stops."""

    _template = Template(
        "{% macro header(this, kwargs) %}<style>{{ this.style }}</style>{% endmacro %}"
        "{% macro script(this, kwargs) %}"
        "({{ this.script }})({{ this._parent.get_name() }}, {{ this.scene }});"
        "{% endmacro %}"
    )

    def __init__(self, scene: dict[str, Any]) -> None:
        super().__init__()
        self.scene = _inert_json(scene)
        self.script, self.style = _own_file("scene.js"), _own_file("scene.css")


def scene_map(scene: dict[str, Any], on_globe: bool, tiles: bool) -> folium.Map:
    """`scene` has the shape that scene.js describes."""
    canvas = folium.Map(
        tiles=None,
        crs="EPSG3857" if on_globe else "Simple",
        font_size="13px",
        minZoom=1 if on_globe else -4,
        maxZoom=19 if on_globe else 12,
        zoomSnap=0.25,
    )
    canvas.default_js = [("leaflet", _leaflet("leaflet.js", "text/javascript"))]
    canvas.default_css = [("leaflet_css", _leaflet("leaflet.css", "text/css"))]
    canvas.glyphicons_css = ""
    background = _tiles() if on_globe and tiles else None
    canvas.add_child(_Scene(scene | {"tiles": background}))
    return canvas


def _tiles() -> dict[str, str] | None:
    """SVRP_TILES is `off` or a URL with {z}, {x} and {y}; SVRP_TILES_CREDIT names its source."""
    url = os.environ.get("SVRP_TILES", _OPEN_STREET_MAP)
    if "{z}" not in url:
        return None
    return {"url": url, "credit": os.environ.get("SVRP_TILES_CREDIT", _CREDIT)}


def _inert_json(value: Any) -> str:
    """JSON whose strings hold nothing that HTML, Jinja or a template literal would act on."""

    def escaped(string: re.Match[str]) -> str:
        return _UNSAFE.sub(lambda character: f"\\u{ord(character[0]):04x}", string[0])

    return _JSON_STRING.sub(escaped, json.dumps(value, separators=(",", ":")))


@cache
def _leaflet(name: str, media_type: str) -> str:
    content = (Path(leaflet.BASE_DIR) / name).read_bytes()
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


@cache
def _own_file(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
