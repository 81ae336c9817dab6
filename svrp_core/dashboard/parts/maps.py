"""Showing a map on a page."""

from collections.abc import Callable

import folium
import streamlit as st

_CLICKS = """
export default function ({ setTriggerValue }) {
  const listen = ({ source, data }) => {
    if (source?.parent === window && typeof data?.clickedStop === "string") {
      setTriggerValue("stop", data.clickedStop);
    }
  };
  window.addEventListener("message", listen);
  return () => window.removeEventListener("message", listen);
}
"""


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def map_page(drawn: folium.Map) -> str:
    """Keep the text between reruns, and the browser leaves the map as it is."""
    return str(drawn.get_root().render())


def show_map(drawn: folium.Map | str, height: int = 460) -> None:
    page = drawn if isinstance(drawn, str) else map_page(drawn)
    st.iframe(page.lstrip(), height=height, alt="Map")


def on_stop_click(react: Callable[[str], None]) -> None:
    """Call `react` with the id of a stop that is clicked on this page's map."""
    listener = st.components.v2.component("stop_clicks", js=_CLICKS)
    listener(key="stop-clicks", on_stop_change=lambda: react(st.session_state["stop-clicks"].stop))
