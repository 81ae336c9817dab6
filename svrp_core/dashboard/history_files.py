"""What the boxes for past orders, past trips and back-test days have in common."""

from collections.abc import Callable

import streamlit as st

from svrp_core.formats.sources import MEGABYTE, MOST_FILE_BYTES, Upload

_FOUND = {None: "As the file shows"}
READING_CHOICES: dict[str, tuple[str, dict[str | None, str]]] = {
    "date_order": (
        "Order of dates",
        _FOUND | {"dmy": "Day first: 03/04 is 3 April", "mdy": "Month first: 03/04 is 4 March"},
    ),
    "decimal": (
        "Decimal mark",
        _FOUND | {".": "Point: 1,234 is over a thousand", ",": "Comma: 1,234 is just over one"},
    ),
    "encoding": (
        "Encoding",
        _FOUND | {"cp1252": "Western", "cp1250": "Central European", "cp1251": "Cyrillic"},
    ),
}


def file_box(label: str, key: str, take: Callable[[Upload], None]) -> None:
    """Calls `take` once with each new file."""

    def changed() -> None:
        if file := st.session_state[key]:
            take(Upload(file.name, file.getvalue()))

    st.file_uploader(
        label,
        ["csv", "tsv", "txt", "xlsx", "xls", "ods"],
        key=key,
        on_change=changed,
        max_upload_size=MOST_FILE_BYTES // MEGABYTE,
    )
