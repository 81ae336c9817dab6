"""Placing rows that have only an address. Nothing is sent until the user asks."""

from collections.abc import Callable, Mapping

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.model.base import listed
from svrp_core.roads.geocoder import Geocoder
from svrp_core.roads.worklist import Entry, Worklist
from svrp_core.views.words import counted
from svrp_core.workspace.sessions import Session

_KEPT, _EDITS = "addresses", "addresses.edits"


def addresses_panel(
    session: Session, addresses: Mapping[str, str]
) -> dict[str, tuple[float, float]] | None:
    """Each id's (lat, lon), once all have a place and the user has accepted them."""
    work = _worklist(session, addresses)
    if work.accepted:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{counted(len(addresses), 'row')} placed by address.", width="content")
            st.button("Review the places", on_click=_accept, args=[session, work, False])
        return work.points
    with showing_errors():
        _look_up(session, work)
    _verdict(work)
    _editor(session, work)
    ready = work.is_complete
    st.button(
        "Use these places",
        type="primary" if ready else "secondary",
        disabled=not ready,
        on_click=_accept,
        args=[session, work, True],
    )
    return None


def _worklist(session: Session, addresses: Mapping[str, str]) -> Worklist:
    return Worklist.of(addresses, session.kept(_KEPT, Worklist))


def _change(session: Session, shown: Worklist, change: Callable[[Worklist], Worklist]) -> None:
    """Applied to the list as it is saved now, which another tab may have worked on."""
    with session.editing():
        session.put(_KEPT, change(_worklist(session, shown.given)))
    # The table's edits are relative to its rows, so it starts afresh on the saved ones.
    st.session_state[_EDITS] = st.session_state.get(_EDITS, 0) + 1


def _accept(session: Session, shown: Worklist, accepted: bool) -> None:
    _change(session, shown, lambda work: work.replace(accepted=accepted and work.is_complete))


def _look_up(session: Session, work: Worklist) -> None:
    geocoder = Geocoder.from_environment()
    if not (waiting := sum(entry.is_waiting for entry in work.entries.values())):
        st.caption(f"Matches come from {plain(geocoder.credit)}.")
        return
    pace = f" at one every {geocoder.seconds:g} s" if geocoder.seconds else ""
    st.markdown(
        f"Type in the missing coordinates, or look them up. That sends the addresses, and nothing "
        f"else, to {plain(geocoder.credit)}{pace}."
    )
    label = "Look up 1 address" if waiting == 1 else f"Look up {waiting:,} addresses"
    if st.button(label, type="primary", icon=":material/travel_explore:"):
        bar = st.progress(0.0, "Looking up…")
        try:
            matches = work.look_up(bar.progress)
        finally:
            bar.empty()
        _change(session, work, lambda now: now.with_matches(matches))
        st.rerun()


def _verdict(work: Worklist) -> None:
    entries = work.entries.items()
    if missed := [id_ for id_, e in entries if not (e.is_placed or e.is_waiting)]:
        st.error(
            f"No match for {plain(listed(missed))}. Double-click a cell to correct the address "
            "or to type the coordinates."
        )
    if doubtful := [id_ for id_, e in entries if e.is_placed and e.doubt]:
        st.warning(f"Check the match for {plain(listed(doubtful))}. The table says why.")


def _editor(session: Session, work: Worklist) -> None:
    ids = sorted(work.entries, key=lambda id_: _urgency(work.entries[id_]))
    key = f"addresses-{st.session_state.get(_EDITS, 0)}"

    def corrected(now: Worklist) -> Worklist:
        for row, changes in st.session_state[key]["edited_rows"].items():
            cells = dict(now.entries[ids[row]]) | changes
            address = (cells["address"] or "").strip()
            now = now.corrected(ids[row], address, cells["lat"], cells["lon"])
        return now

    columns = {
        "id": TextColumn("Id", disabled=True),
        "address": TextColumn("Address", width="medium"),
        "lat": NumberColumn("Latitude", min_value=-90, max_value=90, step=1e-7, format="%.5f"),
        "lon": NumberColumn("Longitude", min_value=-180, max_value=180, step=1e-7, format="%.5f"),
        "doubt": TextColumn("To check", disabled=True),
        "found": TextColumn("Matched to", disabled=True),
    }
    rows = [{"id": id_} | dict(work.entries[id_]) for id_ in ids]
    frame = pd.DataFrame(rows, columns=list(columns)).astype({"lat": float, "lon": float})
    with st.container(key="address-table"):
        st.data_editor(
            frame,
            column_config=columns,
            hide_index=True,
            placeholder="",
            key=key,
            on_change=_change,
            args=(session, work, corrected),
        )


def _urgency(entry: Entry) -> tuple[bool, bool]:
    """Misses first, then doubts."""
    return entry.is_placed, not entry.doubt
