"""Showing how a table was understood, and letting the user correct it."""

import streamlit as st

from svrp_core.dashboard.parts.file_inputs import SPELLINGS, spelling_box
from svrp_core.dashboard.parts.text import plain
from svrp_core.formats.customers.sheet import CustomerSheet, find_customers
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.sources import Upload, is_workbook
from svrp_core.formats.tables.rows import read_tables

_MEANINGS = {
    "": "Not used",
    "id": "Id",
    "name": "Name",
    "type": "Depot or not",
    "lat": "Latitude",
    "lon": "Longitude",
    "coordinates": "Lat. and long.",
    "x": "x",
    "y": "y",
    "address": "Address",
    "postcode": "Postcode",
    "city": "City",
    "demand": "Order size",
    "volume": "Volume",
    "demand_std": "Order std",
    "demand_variance": "Order variance",
    "order_probability": "Chance of order",
    "service_minutes": "Minutes at stop",
    "window_start": "Window start",
    "window_end": "Window end",
    "window": "Whole window",
    "priority": "Priority",
}
_ACROSS = 5
_SHOWN = 15  # unused columns past these are folded away
_MOST_COLUMNS = 100


def reading_choices(file: Upload, key: str) -> LoadOptions:
    """What only the user can settle, where the file doesn't."""
    choices = {name: SPELLINGS[name] for name in ("decimal", "time_unit")}
    if is_workbook(file):
        choices["sheet"] = "Sheet", {table.sheet: table.sheet for table in read_tables(file)}
    else:
        choices["encoding"] = SPELLINGS["encoding"]
    with st.expander("Decimal mark, times, sheet and encoding", type="compact"):
        chosen = {}
        for column, (name, question) in zip(st.columns(3), choices.items(), strict=True):
            with column:
                chosen[name] = spelling_box(*question, f"{key}-{name}")
    return LoadOptions.parse(chosen)


def column_choices(file: Upload, options: LoadOptions, key: str) -> LoadOptions:
    """A box for each column, which says what it was taken for."""
    key = f"{key}-columns-{options.sheet}-{options.encoding}"
    options = options.replace(columns=st.session_state.setdefault(key, {}))
    sheet = find_customers(file, options)
    named = [at for at, header in enumerate(sheet.columns.headers) if header]
    used = set(sheet.columns.index.values())
    shown = [at for count, at in enumerate(named) if at in used or count < _SHOWN]
    st.markdown("**What each column holds**")
    _boxes(sheet, shown, key)
    if rest := [at for at in named if at not in shown][:_MOST_COLUMNS]:
        with st.expander("More columns", type="compact"):
            _boxes(sheet, rest, key)
    return options


def _boxes(sheet: CustomerSheet, positions: list[int], key: str) -> None:
    meaning_at = {at: meaning for meaning, at in sheet.columns.index.items()}
    for first in range(0, len(positions), _ACROSS):
        for column, at in zip(st.columns(_ACROSS), positions[first:], strict=False):
            header, meaning = sheet.columns.headers[at], meaning_at.get(at, "")
            box = f"{key}-{at}"
            st.session_state[box] = meaning  # another box may have taken its meaning
            example = next((cell for row in sheet.rows[::-1] if (cell := row.cell(at))), "empty")
            with column.container(gap=None):
                st.selectbox(
                    plain(header[:40]),
                    list(_MEANINGS),
                    format_func=_MEANINGS.__getitem__,
                    key=box,
                    on_change=_choose,
                    args=(key, box, header, meaning),
                )
                st.caption(plain(example[:22] + "…" * (len(example) > 22)))


def _choose(key: str, box: str, header: str, before: str) -> None:
    chosen = st.session_state[key] | {before: "", st.session_state[box]: header}
    st.session_state[key] = {meaning: name for meaning, name in chosen.items() if meaning}
