"""The one place that turns a file or pasted text, of any table kind, into rows of cells.

Every cell is trimmed text. A workbook's dates come as 2026-04-03, its times as 08:30:00 and its
numbers as `Exact` text. `numbers.py`, `times.py` and `dates.py` read the cells.
"""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from svrp_core.formats.sources import Source, Upload, decode, fetch, is_workbook
from svrp_core.formats.tables.columns import words
from svrp_core.formats.tables.workbooks import MOST_CELLS, read_sheets
from svrp_core.model.base import InputError

_SEPARATORS = "\t;|,"  # in order of preference
_ROWS_ABOVE_HEADER = 30
_TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|sum|summe|gesamt|gesamtsumme|totaal|totale|suma|razem)"
    r"\s*(\(.*\))?\s*:?",
    re.IGNORECASE,
)
_SHEET_NAMES = {
    "vehicles": "vehicles?|fleet|trucks|vans",
    "history": ".*history|scenarios",
    "distances": "distances?( matrix)?( m| km| mi)?",
    "durations": "(durations?|travel times?)( matrix)?( s| min| h)?",
    "help": "help|read ?me|notes",
}
_NUMBER_LIKE = re.compile(r"[-+]?[\d.,]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff")) | {0xA0: " ", 0x202F: " "}


def says_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell))


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def first(self) -> str:
        return next(filter(None, self.cells))

    @property
    def is_total(self) -> bool:
        return says_total(self.first)


@dataclass(frozen=True)
class Table:
    name: str  # for messages: the file, and the sheet if it has several
    rows: tuple[Row, ...]  # without the empty ones; never none at all
    sheet: str = ""
    separator: str = ""  # none in a workbook
    notes: tuple[str, ...] = ()

    @property
    def kind(self) -> str | None:
        """What the sheet holds, if its name says that it is not the customers."""
        name = words(self.sheet)
        return next((k for k, names in _SHEET_NAMES.items() if re.fullmatch(names, name)), None)

    def split(self, score: Callable[[Row], float] | None = None) -> tuple[Row, tuple[Row, ...]]:
        """The header and the rows below it, without titles above it or repeats of it.

        The header is the first row with the best `score`, else the first that is about as full
        as the usual row. Totals are left in: see `Row.is_total`.
        """
        top = self.rows[:_ROWS_ABOVE_HEADER]
        if score is None:
            fills = sorted(row.filled for row in self.rows[: 4 * _ROWS_ABOVE_HEADER])
            usual = fills[len(fills) // 2]
            least = max(min(2, usual), 0.7 * usual)
            header = next((row for row in top if row.filled >= least), top[0])
        else:
            header = max(top, key=score)
        below = self.rows[top.index(header) + 1 :]
        return header, tuple(row for row in below if row.cells != header.cells)


def read_tables(
    source: Source, encoding: str | None = None, most_rows: int | None = None
) -> list[Table]:
    """Every sheet of a workbook that has cells, or the one table of a text file.

    A table is read no further than `most_rows`, so that a caller can refuse a long file early.
    """
    file = fetch(source)
    if is_workbook(file):
        sheets = read_sheets(file)
        tables = [
            Table(
                f"{file.name}, sheet {sheet}" if len(sheets) > 1 else file.name,
                tuple(islice(_tidy(enumerate(rows, 1)), most_rows)),
                sheet,
            )
            for sheet, rows in sheets.items()
        ]
    else:
        tables = [_text_table(file, encoding, most_rows)]
    if tables := [table for table in tables if table.rows]:
        return tables
    raise InputError(f"{file.name} has no cells with anything in them. Choose another file.")


def _text_table(file: Upload, encoding: str | None, most_rows: int | None) -> Table:
    text, notes = decode(file, encoding)
    if text[:200].lstrip().startswith("<"):
        raise InputError(f"{file.name} is a web page or XML. Open it and save it as xlsx or CSV.")
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _find_separator(text[:100_000])
    if most_rows is None:
        _check_cells(file.name, text.count(separator) + text.count("\n"))
    rows = islice(_tidy(_records(file.name, text, separator)), most_rows)
    return Table(file.name, tuple(rows), separator=separator, notes=tuple(notes))


def _records(name: str, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    lines = (match[0] for match in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    first_line, cells_read = 1, 0
    try:
        for cells in reader:
            if reader.line_num > first_line and _swallows_rows(cells, separator):
                raise csv.Error
            cells_read += len(cells)
            _check_cells(name, cells_read)
            yield first_line, cells
            first_line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'{name}, row {first_line}: a quotation mark (") is never closed, or a cell is far '
            "too long. Close or remove the mark."
        ) from None


def _check_cells(name: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(f"{name} is past the limit of {MOST_CELLS:,} cells. Shorten it.")


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a quoted cell of several lines looks like rows, rather than like an address."""
    row_like = re.compile(rf"\n.*{re.escape(separator)}\s*[-\d.,]+\s*{re.escape(separator)}")
    return any(row_like.search(cell) for cell in cells)


def _find_separator(start: str) -> str:
    """The separator that leaves the most cells that are numbers or hold no other separator."""

    def clean_cells(separator: str) -> int:
        others = set(_SEPARATORS) - {separator}
        lines = io.StringIO(start)
        rows = list(islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), 100))
        return sum(
            others.isdisjoint(cell) or bool(_NUMBER_LIKE.fullmatch(cell.strip()))
            for row in rows
            if len(row) > 1
            for cell in row
        )

    scores = Counter({separator: clean_cells(separator) for separator in _SEPARATORS})
    best, score = scores.most_common(1)[0]
    if score:
        return best
    return " " if re.search(r"\d +-?\d\S* +-?\d", start) else "\t"


def _tidy(records: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Row]:
    for number, raw in records:
        cells = [_trimmed(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, tuple(cells))


def _trimmed(cell: str) -> str:
    if type(cell) is not str:  # an Exact number, which must stay one
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    if cell.startswith('="') and cell.endswith('"'):  # how exports keep the zeros of 007
        cell = cell[2:-1]
    return cell.strip()
