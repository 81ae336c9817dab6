"""What every panel that takes a file shares: the box, questions of spelling, notes and faults."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from svrp_core.dashboard.parts.text import bullets
from svrp_core.formats.sources import MEGABYTE, MOST_FILE_BYTES, Upload
from svrp_core.model.base import InputError

_ENCODINGS = {
    "cp1252": "Western (Windows)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "mac_roman": "Western (old Mac)",
    "cp850": "Western (DOS)",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
_MARKS = {".": "Point, as in 1,234.5", ",": "Comma, as in 1.234,5"}
_DATE_ORDERS = {"dmy": "Day first: 03/04 is 3 April", "mdy": "Month first: 03/04 is 4 March"}
_TIME_UNITS = {"hours": "Hours: 8.5", "minutes": "Minutes: 510", "hhmm": "Clock times: 830"}
# What a file may leave open, by the option's name: the question, and the words for each answer.
SPELLINGS = {
    "date_order": ("Order of dates", _DATE_ORDERS),
    "decimal": ("Decimal mark", _MARKS),
    "encoding": ("Encoding", _ENCODINGS),
    "time_unit": ("Unit of bare window times", _TIME_UNITS),
}
UNSTATED = "Work it out"


def file_picker(
    label: str, key: str, explanation: str = "", on_file: Callable[[Upload], None] | None = None
) -> Upload | None:
    """The file in the box. `on_file` is called once with each new one."""

    def chosen() -> Upload | None:
        file = st.session_state[key]
        return Upload(file.name, file.getvalue()) if file else None

    def changed() -> None:
        if on_file and (file := chosen()):
            on_file(file)

    st.file_uploader(
        label,
        key=key,
        help=explanation or None,
        on_change=changed,
        max_upload_size=MOST_FILE_BYTES // MEGABYTE,
    )
    return chosen()


def spelling_box(
    label: str, answers: dict[str, str], key: str, on_change: Callable[[], None] | None = None
) -> str | None:
    return st.selectbox(
        label,
        list(answers),
        index=None,
        format_func=answers.__getitem__,
        placeholder=UNSTATED,
        key=key,
        on_change=on_change,
    )


def show_notes(notes: Sequence[str]) -> None:
    if notes:
        st.warning(bullets(map(_without_flags, notes)), icon=":material/warning:")


@contextmanager
def listing_faults() -> Iterator[None]:
    """Show every line of an InputError, so that a file can be mended in one go."""
    try:
        yield
    except InputError as error:
        faults = _without_flags(str(error)).splitlines()
        with st.container(height=300 if len(faults) > 8 else "content", border=False):
            st.error(bullets(faults), icon=":material/error:")


def _without_flags(message: str) -> str:
    """On the page, a box stands for each flag that a message names in brackets."""
    return re.sub(r' \(--(?:"[^"]*"|[^()"])*\)', "", message)
