"""Users' text and error messages on a page."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import streamlit as st

from svrp_core.model.base import InputError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into links, emoji and arrows after it has read the escapes.
_STILL_READ = re.compile(
    r":(?=//|[\w+/-]+:)|www(?=\.)|(?<=\w)@(?=\w)|(?<!\S)(?:<(?=-|=)|-(?=[->])|[>~](?==))",
    re.IGNORECASE,
)
_WORD_JOINER = "\u2060"
_MOST_LINES = 12
_LONGEST_FILE_NAME = 60


def plain(text: str) -> str:
    """Text that Streamlit's Markdown shows exactly as it is, on one line."""
    parted = _STILL_READ.sub(rf"\g<0>{_WORD_JOINER}", " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", parted)


def show_error(message: str) -> None:
    lines = message.splitlines()
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"… and {len(lines) - _MOST_LINES} more."]
    st.error("  \n".join(map(plain, lines)), icon=":material/error:")


@contextmanager
def showing_errors() -> Iterator[None]:
    """Show an InputError as a message, and go on with the page after the block."""
    try:
        yield
    except InputError as error:
        show_error(str(error))


def bullets(lines: Iterable[str]) -> str:
    """Users' lines as a Markdown list; a single one stands alone."""
    items = [plain(line) for line in lines]
    return items[0] if len(items) == 1 else "\n".join(f"- {item}" for item in items)


def file_name(title: str, extension: str) -> str:
    """For a download. A long title keeps its end, which says which plan or run it is."""
    stem = re.sub(r"\W+", "-", title.lower())[-_LONGEST_FILE_NAME:].strip("-")
    return f"{stem or 'leeway'}.{extension}"
