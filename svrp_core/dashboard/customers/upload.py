"""Loading customers from a file or from pasted cells. Nothing is saved until the user says so."""

import hashlib

import streamlit as st

from svrp_core.dashboard.customers.addresses import addresses_panel
from svrp_core.dashboard.customers.upload_columns import column_choices, reading_choices
from svrp_core.dashboard.customers.upload_matrices import (
    assembled,
    forget_assembled,
    matrix_choices,
)
from svrp_core.dashboard.parts.file_inputs import file_picker, listing_faults, show_notes
from svrp_core.formats.assembling import Loaded, to_look_up
from svrp_core.formats.customers.coordinates import at_zero, swapped
from svrp_core.formats.inputs import is_table, read_file
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.settings_file import stated_settings
from svrp_core.formats.sources import Upload, fetch
from svrp_core.formats.template import template_workbook
from svrp_core.formats.warnings import problem_warnings
from svrp_core.model.places import Place
from svrp_core.model.problem import Problem
from svrp_core.views.words import counted
from svrp_core.workspace.sessions import Session

_LOADS = "upload-loads"  # counts the loads, so that each starts with empty widgets
_JUST_LOADED = "upload-done"


def upload_panel(session: Session) -> None:
    if done := st.session_state.pop(_JUST_LOADED, None):
        st.toast(done, icon=":material/check:")
    file = _chosen_file(f"upload-{st.session_state.get(_LOADS, 0)}")
    if file is None:
        return
    key = "upload-" + hashlib.sha256(file.data).hexdigest()[:12]
    with listing_faults():
        options = _how_to_read(fetch(file), key)
        if loaded := _loaded(session, file, options, key):
            _offer(session, loaded)


def _chosen_file(key: str) -> Upload | None:
    files, pasting = st.columns(2)
    with files:
        file = file_picker(
            "Customers",
            f"{key}-file",
            "CSV, TSV, xlsx, xls or ods; a VRPLIB or Solomon file; or a saved problem or result.",
        )
        st.download_button(
            "Template workbook",
            template_workbook,
            "leeway-template.xlsx",
            help="Sheets for customers, vehicles and past orders, each with an example.",
            on_click="ignore",
            icon=":material/download:",
            type="tertiary",
        )
    text = pasting.text_area(
        "Or paste cells, with their header",
        placeholder="Copy them in your spreadsheet, paste them here and press Ctrl+Enter.",
        key=f"{key}-text",
        persist_state="session",
        disabled=file is not None,
    )
    return file or (Upload("Pasted cells", text.encode()) if text.strip() else None)


def _how_to_read(file: Upload, key: str) -> LoadOptions:
    """The spelling is asked first, though shown second, as it may be what mends an error."""
    if not is_table(file, LoadOptions()):
        return LoadOptions()
    columns, spelling = st.container(), st.container()
    with spelling:
        options = reading_choices(file, key)
    with columns:
        return column_choices(file, options, key)


def _loaded(session: Session, file: Upload, options: LoadOptions, key: str) -> Loaded | None:
    with st.expander("Your own distances and driving times", type="compact"):
        options = options.replace(**matrix_choices(key))
    reading = read_file(file, options)
    if reading.base is None:
        options = _depot_and_fleet(reading, options, session.problem, key)
        if not (options.depot or reading.depots):
            show_notes(reading.notes)
            st.info("No row is marked as the depot. Choose one to go on.", icon=":material/info:")
            return None
        if swapped(reading.places) or at_zero(reading.places):
            fix = st.checkbox(
                "Fix the coordinates",
                key=f"{key}-fix",
                help="Turns swapped latitudes and longitudes round. Customers at 0, 0 are looked "
                "up by their address, or left out if they have none.",
            )
            options = options.replace(fix_coordinates=fix, geocode=fix)
        if options.depot or options.fix_coordinates:
            reading = read_file(file, options)
    unlocated = to_look_up(reading, options)
    if unlocated and all(place.address for place in unlocated):
        found = addresses_panel(session, {place.id: place.address for place in unlocated})
        if found is None:
            return None
        reading = reading.with_locations(found)
    loaded = assembled("upload", reading, options)
    show_notes([*problem_warnings(loaded.problem, reading.rows), *loaded.warnings])
    return loaded


def _depot_and_fleet(
    reading: Reading, options: LoadOptions, current: Problem | None, key: str
) -> LoadOptions:
    depot_column, fleet_column = st.columns(2)
    with depot_column:
        options = options.replace(depot=_depot(reading, key))
    if reading.fleet:
        fleet_column.caption(f"The workbook lists {counted(len(reading.fleet), 'vehicle kind')}.")
        return options
    if current and not current.benchmark and (settings := stated_settings(current)):
        is_own = not current.story  # a sample's settings would surprise
        if st.checkbox("Keep this session's fleet and settings", is_own, key=f"{key}-keep"):
            return options.replace(settings=settings)
    capacity = fleet_column.number_input(
        "Vehicle capacity",
        min_value=0.0,
        value=None,
        step=1.0,
        format="%g",
        placeholder="Any load",
        help="In the unit of the orders. The rest of the fleet comes next.",
        key=f"{key}-capacity",
        persist_state="page",
    )
    return options.replace(capacity=capacity or None)


def _depot(reading: Reading, key: str) -> str | None:
    """A row's id or a typed location. None leaves the file's own first depot, if it has one."""
    labels = {place.id: _label(place) for place in reading.depots or reading.places}
    depot = st.selectbox(
        "Depot",
        list(labels),
        index=0 if reading.depots else None,
        format_func=lambda place_id: labels.get(place_id, place_id),
        placeholder="Choose its row, or type its latitude, longitude",
        accept_new_options=True,
        key=f"{key}-depot-{len(reading.depots)}",
        persist_state="page",  # or an error higher up would forget it
    )
    return None if reading.depots and depot == reading.depots[0].id else depot


def _label(place: Place) -> str:
    return place.id if place.label == place.id else f"{place.id} · {place.name}"


def _offer(session: Session, loaded: Loaded) -> None:
    customers = counted(len(loaded.problem.customers), "customer")
    replaces = (
        "They replace this session's customers. Earlier runs stay." if session.problem else None
    )
    if st.button(f"Use {customers}", type="primary", icon=":material/check:", help=replaces):
        session.save_problem(loaded.problem)
        forget_assembled("upload")
        st.session_state[_LOADS] = st.session_state.get(_LOADS, 0) + 1
        st.session_state[_JUST_LOADED] = f"Loaded {customers}."
        st.rerun()
