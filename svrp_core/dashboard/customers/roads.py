"""Where distances come from, and fetching them from the OSRM server that was named at start-up."""

import streamlit as st

from svrp_core.dashboard.customers.upload_matrices import save_matrices
from svrp_core.dashboard.parts.text import bullets, plain, showing_errors
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.roads.osrm import has_road_matrices, named_server, road_notes, with_road_matrices
from svrp_core.roads.servers import server_name
from svrp_core.views.words import number
from svrp_core.workspace.sessions import Session

_NOTES = "road-notes"

_Places = tuple[tuple[str, float | None, float | None], ...]  # id, lat, lon


class _Notes(Frozen):
    places: _Places
    notes: tuple[str, ...]


def roads_panel(session: Session) -> None:
    """The browser never names the server: whoever opens the page could aim it anywhere."""
    if (problem := session.problem) is None:
        return
    st.markdown(_source(problem))
    on_roads = has_road_matrices(problem)
    if on_roads and (notes := _kept_notes(session, problem)):
        st.warning(bullets(notes), icon=":material/warning:")
    if not problem.on_globe:
        return
    if url := named_server():
        with showing_errors():
            _fetch_button(session, problem, url)
    elif not on_roads:
        st.caption(
            "To plan on real roads, start Leeway with the address of your OSRM server: "
            "`svrp --osrm http://127.0.0.1:5000`, or set `SVRP_OSRM`."
        )
    if on_roads and st.button("Go back to straight lines"):
        save_matrices(session, None)
        st.rerun()


def _fetch_button(session: Session, problem: Problem, url: str) -> None:
    on_roads = has_road_matrices(problem)
    replaces = " It replaces your matrices." if problem.travel.matrices and not on_roads else ""
    st.caption(f"This sends the coordinates to OSRM at {plain(server_name(url))}.{replaces}")
    label = "Fetch the roads again" if on_roads else "Use real roads"
    if not st.button(label, type="secondary" if on_roads else "primary", icon=":material/route:"):
        return
    bar = st.progress(0.0, "Asking for distances and driving times…")
    try:
        fetched = with_road_matrices(problem, url, bar.progress, refresh=on_roads)
    finally:
        bar.empty()
    with session.editing():
        if _places(session.require_problem()) != _places(problem):
            raise InputError("The customers were changed meanwhile. Fetch the roads again.")
        save_matrices(session, fetched.travel.matrices)
        session.put(_NOTES, None)
    st.rerun()


def _kept_notes(session: Session, problem: Problem) -> tuple[str, ...]:
    """Worked out once for each set of places, from the answers that gave the matrices."""
    places, kept = _places(problem), session.kept(_NOTES, _Notes)
    if kept and kept.places == places:
        return kept.notes
    if not (url := named_server()):
        return ()
    try:
        notes = tuple(road_notes(problem, url))
    except InputError as error:
        notes = (f"The places could not be checked against the roads. {error}",)
    session.put(_NOTES, _Notes(places=places, notes=notes))
    return notes


def _places(problem: Problem) -> _Places:
    return tuple((place.id, place.lat, place.lon) for place in problem.places)


def _source(problem: Problem) -> str:
    travel, matrices = problem.travel, problem.travel.matrices
    if has_road_matrices(problem):
        return "Distances and driving times follow **real roads**, from OSRM."
    if matrices and matrices.distances is not None:
        distances = "Distances come from **your matrix**."
    elif problem.on_globe:
        distances = f"Distances are **estimates**: the great-circle line times {travel.detour:g}."
    elif problem.on_plane:
        distances = "Distances are **straight lines** on the plane."
    else:
        distances = "Distances are worked out from the driving times."
    if matrices and matrices.durations is not None:
        return f"{distances} Driving times come from **your matrix**."
    speed = f"{number(travel.speed_for(problem.on_globe))} {problem.distance_unit} an hour"
    return f"{distances} Driving times follow from a speed of {speed}."
