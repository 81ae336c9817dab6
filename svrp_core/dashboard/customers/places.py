"""The parts of the Customers page."""

from typing import Any

import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from svrp_core.dashboard.parts.editors import edit_rows, time_column
from svrp_core.dashboard.parts.fields import problem_fields
from svrp_core.dashboard.parts.maps import is_dark, map_page, show_map
from svrp_core.dashboard.parts.text import bullets, plain
from svrp_core.formats.warnings import problem_warnings
from svrp_core.model.assumptions import assumptions
from svrp_core.model.problem import Problem
from svrp_core.views.maps.drawing import customer_map
from svrp_core.views.sentences.overview import overview
from svrp_core.views.words import counted
from svrp_core.workspace.rows import CUSTOMERS, DEPOTS
from svrp_core.workspace.sessions import Session

_HEIGHT = 440
_OPEN_WARNINGS = 3  # more are folded away
_ROUNDINGS = {
    "none": "Exact",
    "nearest": "To the nearest whole number",
    "dimacs": "Cut to one decimal (DIMACS)",
}


def summary(problem: Problem) -> None:
    st.markdown(f"**{plain(overview(problem))}**")


def checks(problem: Problem) -> None:
    """What looks wrong, and what nobody stated."""
    warnings = problem_warnings(problem)
    if warnings:
        st.warning(bullets(warnings[:_OPEN_WARNINGS]), icon=":material/warning:")
    if rest := warnings[_OPEN_WARNINGS:]:
        st.expander(counted(len(rest), "more warning"), type="compact").markdown(bullets(rest))
    if assumed := assumptions(problem):
        with st.expander(f"{counted(len(assumed), 'value')} assumed", type="compact"):
            st.markdown(bullets(assumed.values()))
            st.caption("Each is marked where you can set it, on Customers or Uncertainty.")


def stops_panel(session: Session, problem: Problem) -> None:
    table, chart = st.columns([3, 2])
    columns = _naming() | {
        "demand": NumberColumn(
            "Order", help=plain(f"The average order, in {problem.units.load}."), width=76
        ),
        "window_start": time_column(problem, "From"),
        "window_end": time_column(problem, "Until"),
        **_location(problem),
        "volume": NumberColumn(
            "Volume", help=plain(f"Of the average order, in {problem.units.volume}."), width=76
        ),
        "priority": NumberColumn(
            "Priority", help="Higher is served first when not all can be.", width=76
        ),
        "service_minutes": NumberColumn("Minutes at stop", help="Blank: as set on Uncertainty."),
        "address": TextColumn("Address"),
    }
    with table:
        edit_rows(session, problem, CUSTOMERS, columns, name="stops", height=_HEIGHT)
        st.caption(
            "Double-click a cell to change it. Add a stop in the last row; "
            "to remove one, tick it on the left and press Delete."
        )
    with chart:
        show_map(_map_page(problem), height=_HEIGHT)
        if problem.travel.matrices and problem.travel.matrices.source == "file":
            st.caption(
                "Distances come from the loaded matrices. Moving a stop doesn't change them."
            )


def depots_panel(session: Session, problem: Problem) -> None:
    st.caption(
        "Vehicles leave when their depot opens or later, and should be back when it closes. "
        "Choose each kind's depot under Fleet and costs."
    )
    columns = _naming() | {
        "window_start": time_column(problem, "Opens"),
        "window_end": time_column(problem, "Closes"),
        **_location(problem),
        "address": TextColumn("Address"),
    }
    edit_rows(session, problem, DEPOTS, columns, name="depots")
    if opening := assumptions(problem).get("depot.window_start"):
        st.markdown(f":orange-badge[assumed] {plain(opening)}")


def distances_panel(session: Session, problem: Problem) -> None:
    fields, matrices = problem_fields(session, problem), problem.travel.matrices
    first, second, _ = st.columns(3)
    if not matrices or matrices.durations is None:
        with first:
            usual = problem.travel.replace(speed=None).speed_for(problem.on_globe)
            label = f"Average speed ({problem.distance_unit} an hour)"
            fields.number(label, "travel.speed", blank=f"{usual:g}", step=5)
    if not matrices or matrices.distances is None:
        with second:
            if problem.on_globe:
                why = "How many times as long a road is as the straight line."
                fields.number("Detour factor", "travel.detour", why, low=1, high=10, step=0.05)
            else:
                fields.choice("Rounding of distances", "travel.rounding", _ROUNDINGS)


def _map_page(problem: Problem) -> str:
    """Drawn again only when it would differ, so that it keeps its zoom."""
    shown = (problem.places, problem.units, problem.locks, problem.rules.windows, is_dark())
    if st.session_state.get("customer-map", (None,))[0] != shown:
        st.session_state["customer-map"] = shown, map_page(customer_map(problem, dark=is_dark()))
    return str(st.session_state["customer-map"][1])


def _naming() -> dict[str, Any]:
    return {"id": TextColumn("Id", width=50), "name": TextColumn("Name", width=150)}


def _location(problem: Problem) -> dict[str, Any]:
    if problem.on_plane:
        return {axis: NumberColumn(axis, format="plain", width=70) for axis in "xy"}
    return {
        "lat": NumberColumn("Lat", format="%.5f", step=1e-7, width=78),
        "lon": NumberColumn("Lon", format="%.5f", step=1e-7, width=78),
    }
