"""One matrix from a table that is square or has a row for each pair, matched to places by label."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Literal

import numpy as np

from svrp_core.formats.options import LoadOptions
from svrp_core.formats.sources import Source
from svrp_core.formats.tables.column_names import PAIR_COLUMNS
from svrp_core.formats.tables.columns import Columns, known_headers, match_columns, unit_in
from svrp_core.formats.tables.faults import Faults
from svrp_core.formats.tables.labels import Directory
from svrp_core.formats.tables.numbers import Numbers, is_blank, is_number
from svrp_core.formats.tables.rows import Row, Table, read_tables
from svrp_core.formats.tables.times import read_duration, time_unit
from svrp_core.model.base import InputError, listed
from svrp_core.model.places import Place
from svrp_core.model.travel import NO_ROAD, Matrix

Kind = Literal["distances", "durations"]
_Entry = tuple[int, str, int, int, str]  # row number, header, from, to, cell

_DISTANCE_UNITS = {"m": "m|met(re|er)s", "km": "kms?|kilomet(re|er)s", "mi": "mi|miles"}
_CELLS_THAT_SETTLE = 50_000  # how numbers and times are spelt
_IMPASSABLE = ("inf", "infinity", "∞", "x")


@dataclass
class MatrixTable:
    name: str
    values: Matrix  # NaN where the table has none
    unit: str | None = None  # where the table says
    notes: list[str] = field(default_factory=list)


class _Labels:
    """Finds each label's position among the places, and notes what the table has."""

    def __init__(self, places: Sequence[Place]) -> None:
        self._directory = Directory(places)
        self._positions: dict[str | None, int] = {place.id: at for at, place in enumerate(places)}
        self.seen: set[int] = set()
        self.unknown: dict[str, None] = {}

    def find(self, label: str) -> int | None:
        return self._positions.get(self._directory.id_of(label))

    def take(self, label: str) -> int | None:
        at = self.find(label)
        if at is not None:
            self.seen.add(at)
        elif label:
            self.unknown[label] = None
        return at


def read_matrix(
    source: Source, kind: Kind, places: Sequence[Place], options: LoadOptions
) -> MatrixTable:
    tables = read_tables(source, options.encoding)
    table = next((table for table in tables if table.kind == kind), tables[0])
    matrix = MatrixTable(table.name, np.full((len(places),) * 2, np.nan, np.float32))
    matrix.notes += table.notes
    labels = _Labels(places)
    header, body = table.split(lambda row: known_headers(row.cells[:20], PAIR_COLUMNS))
    columns = match_columns(header.cells[:20], PAIR_COLUMNS, {}, table.name)
    if columns.index.keys() >= {"from", "to"}:
        value_at = _value_column(table, columns, kind)
        matrix.unit = _unit(header.cell(value_at), kind)
        entries = _pair_entries(columns, value_at, body, labels)
    elif bare := _unlabelled(table, len(places)):
        matrix.notes.append(f"{table.name} has no labels, so it follows the customer list's order.")
        labels.seen = set(range(len(places)))
        entries = (
            (row.number, str(target + 1), origin, target, cell)
            for origin, row in enumerate(bare)
            for target, cell in enumerate(row.cells)
        )
    else:
        entries = _square_entries(table, labels, places)
    first = list(islice(entries, _CELLS_THAT_SETTLE))
    _fill(matrix, chain(first, entries), _value_reader(first, table, kind, matrix, options))
    _check_all_there(table, labels.seen, labels, places, "rows")
    if np.count_nonzero(~np.isnan(matrix.values)) == len(places) > 1:  # only the diagonal
        raise InputError(f"{table.name} has no {kind} between its places. Fill them in.")
    _mirror_if_half(matrix)
    if labels.unknown:
        unknown = listed(list(labels.unknown))
        matrix.notes.append(f"{table.name} also has {unknown}, not in the customer list.")
    return matrix


def _value_column(table: Table, columns: Columns, kind: Kind) -> int:
    if kind in columns.index:
        return columns.index[kind]
    if len(columns.unused) == 1:
        return columns.headers.index(columns.unused[0])
    raise InputError(f"{table.name} has no column of {kind}. Name one {kind.removesuffix('s')}.")


def _unit(header: str, kind: Kind) -> str | None:
    return time_unit(header) if kind == "durations" else unit_in(header, _DISTANCE_UNITS)


def _pair_entries(
    columns: Columns, value_at: int, body: Sequence[Row], labels: _Labels
) -> Iterator[_Entry]:
    for row in body:
        origin, target = (labels.take(row.cell(columns.index[end])) for end in ("from", "to"))
        if origin is not None and target is not None:
            yield row.number, columns.headers[value_at], origin, target, row.cell(value_at)


def _unlabelled(table: Table, size: int) -> Sequence[Row]:
    rows = table.rows
    square = len(rows) == size and max(len(row.cells) for row in rows) == size
    zero_diagonal = all(re.fullmatch(r"[0.,]*", row.cell(at)) for at, row in enumerate(rows))
    return rows if square and zero_diagonal and all(map(is_number, rows[0].cells[1:])) else ()


def _square_entries(table: Table, labels: _Labels, places: Sequence[Place]) -> Iterator[_Entry]:
    def places_named(row: Row) -> int:
        return len({labels.find(cell) for cell in row.cells} - {None})

    # Rows of values may happen to look like numeric ids, so the first likely row is the header.
    enough = max(1, max(map(places_named, table.rows[:30])) / 2)
    header, body = table.split(lambda row: row.filled > 1 and places_named(row) >= enough)
    body = tuple(row for row in body if row.filled > 1 or labels.find(row.cells[-1]) is not None)
    label_at = min((next(at for at, c in enumerate(row.cells) if c) for row in body), default=0)
    # R and some exports leave out the corner cell.
    widest = max((len(row.cells) for row in body), default=0)
    no_corner = labels.find(header.cell(label_at)) is not None and widest == len(header.cells) + 1
    headers = ("", *header.cells) if no_corner else header.cells
    targets = {
        at: target
        for at, label in enumerate(headers)
        if at > label_at and (target := labels.take(label)) is not None
    }
    _check_all_there(table, set(targets.values()), labels, places, "column")
    labels.seen = set()
    for row in body:
        if (origin := labels.take(row.cell(label_at))) is not None:
            if len(row.cells) > len(headers):
                raise InputError(
                    f"{table.name}, row {row.number}: it has more cells than the header. "
                    "Remove the extra ones, or put quotation marks around decimal commas."
                )
            for at, target in targets.items():
                yield row.number, headers[at], origin, target, row.cell(at)


def _check_all_there(
    table: Table, found: set[int], labels: _Labels, places: Sequence[Place], what: str
) -> None:
    if missing := [place.id for at, place in enumerate(places) if at not in found]:
        unknown = listed(list(labels.unknown), 5)
        spare = f" Its labels {unknown} match nobody." if unknown else ""
        raise InputError(
            f"{table.name} has no {what} for {listed(missing)}.{spare} Label the rows and columns "
            "with the customers' ids or names, or use the columns from, to and a value."
        )


def _value_reader(
    entries: list[_Entry], table: Table, kind: Kind, matrix: MatrixTable, options: LoadOptions
) -> Callable[[str], float]:
    numbers = Numbers.of((entry[4] for entry in entries), table.separator, options.decimal)
    if kind == "durations" and any(":" in entry[4] for entry in entries):
        if options.duration_unit not in (None, "min"):
            raise InputError(f"{table.name} has times such as 0:15, so choose no duration unit.")
        matrix.unit = "min"
        return lambda cell: read_duration(cell, numbers)
    return numbers.read


def _fill(matrix: MatrixTable, entries: Iterable[_Entry], value_of: Callable[[str], float]) -> None:
    faults, values = Faults(matrix.name), matrix.values
    for number, header, origin, target, cell in entries:
        if origin == target or is_blank(cell) or cell.lower() in _IMPASSABLE:
            continue
        try:
            value = min(value_of(cell), NO_ROAD)
            if value < 0:
                raise ValueError(f"{cell!r} is negative. Leave it empty if there is no road.")
            if (earlier := values[origin, target]) >= 0 and earlier != np.float32(value):
                raise ValueError(f"this pair already has the value {earlier:g}. Keep one.")
            values[origin, target] = value
        except ValueError as error:
            faults.add(number, header, str(error))
    faults.raise_any()
    np.fill_diagonal(values, 0)


def _mirror_if_half(matrix: MatrixTable) -> None:
    given = ~np.isnan(matrix.values)
    if len(given) > 2 and (given & given.T).sum() == len(given) < given.sum():
        matrix.values = np.where(given, matrix.values, matrix.values.T)
        matrix.notes.append(
            f"{matrix.name} gives each pair one way, so both ways are taken as equal."
        )
