"""Writing to the terminal. Users' text stays text: no markup, and no control codes."""

import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

_CONTROL_CODES = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_UNLIMITED = 10_000  # columns; a figure that is cut short or folded is worse than a long line


def console(stderr: bool = False, width: int | None = None) -> Console:
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def say(*lines: str) -> None:
    """Results go to standard output."""
    for line in lines:
        print(_harmless(line))


def tell(*lines: str) -> None:
    """Progress, warnings and errors go to standard error."""
    for line in lines:
        print(_harmless(line), file=sys.stderr, flush=True)


def say_json(values: Any) -> None:
    print(json.dumps(values, indent=2))


def say_list(title: str, lines: Iterable[str]) -> None:
    if indented := [f"  {line}" for line in lines]:
        say("", title, *indented)


def say_table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int]) -> None:
    """Columns are set to the right, as figures, unless their index is in `left`."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for index, heading in enumerate(headings):
        table.add_column(_harmless(heading), justify="left" if index in left else "right")
    for row in rows:
        table.add_row(*(_harmless(cell).replace("\n", " ") for cell in row))
    screen = console(width=_UNLIMITED)
    with screen.capture() as captured:
        screen.print(table)
    print("", *(line.rstrip() for line in captured.get().splitlines()), sep="\n")


def _harmless(text: str) -> str:
    return _CONTROL_CODES.sub(" ", text)
