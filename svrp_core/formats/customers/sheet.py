"""Finding the customers in a file: the sheet, its header, its columns and the rows that count."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import too_many_customers
from svrp_core.formats.sources import Upload
from svrp_core.formats.tables.column_names import CUSTOMER_COLUMNS, SPREAD_OF_VOLUME
from svrp_core.formats.tables.columns import Columns, known_headers, match_columns, rank, words
from svrp_core.formats.tables.dates import is_bare_day
from svrp_core.formats.tables.faults import rows_named
from svrp_core.formats.tables.numbers import is_blank, is_number, read_decimal
from svrp_core.formats.tables.rows import Row, Table, read_tables
from svrp_core.formats.tables.times import time_unit
from svrp_core.formats.tables.workbooks import error_cells
from svrp_core.model.base import InputError, listed, some
from svrp_core.model.problem import MOST_CUSTOMERS, MOST_DEPOTS

_MOST_ROWS = MOST_CUSTOMERS + MOST_DEPOTS + 1000  # with room for titles and subtotals
_MOST_COLUMNS = 2000
_UNIT = re.compile(r"[(\[]\D*[)\]]|°|-|%|deg(rees)?|k?[gm]|l|m3|s|min|h|hh:mm|units?|pcs", re.I)
_HOLDS = dict.fromkeys(("window_start", "window_end", "window"), "times")
_HOLDS |= dict.fromkeys(("demand", "volume", "service_minutes", "coordinates"), "numbers")
_LOCATION = ("lat", "lon", "x", "y", "coordinates", "address", "postcode")


@dataclass(frozen=True)
class CustomerSheet:
    table: Table
    columns: Columns
    rows: tuple[Row, ...]
    others: dict[str, Table]  # the workbook's sheets of vehicles, history and matrices
    notes: tuple[str, ...]


def find_customers(file: Upload, options: LoadOptions) -> CustomerSheet:
    tables = read_tables(file, options.encoding, _MOST_ROWS)
    table = _customer_table(tables, options)
    if len(table.rows) >= _MOST_ROWS:
        raise too_many_customers(table.name)
    headers, body = _headers_and_body(table, options)
    columns = _columns(headers, body, options, table.name)
    rows, row_notes = _rows_that_count(body, columns)
    if not rows:
        raise InputError(f"{table.name} has no rows below its header. Add a row for each customer.")
    rest = [other for other in tables if other is not table]
    others = {kind: other for other in rest if (kind := other.kind) and len(other.rows) > 1}
    notes = [*table.notes, *columns.notes, *row_notes]
    if failed := error_cells(file):
        notes.append(f"{file.name} has errors in the cells {some(failed)}, which count as empty.")
    if unread := [other.sheet for other in rest if not other.kind]:
        notes.append(
            f"Took the customers from the sheet {table.sheet!r}, and left out "
            f"{listed(unread)}. To change that, choose the sheet (--sheet)."
        )
    return CustomerSheet(table, columns, rows, others, tuple(notes))


def _customer_table(tables: Sequence[Table], options: LoadOptions) -> Table:
    if options.sheet and tables[0].sheet:
        for table in tables:
            if table.sheet.casefold() == options.sheet.casefold():
                return table
        raise InputError(
            f"There is no sheet {options.sheet!r} with cells in it. "
            f"Choose from {listed([table.sheet for table in tables])}."
        )
    return max(
        tables,
        key=lambda table: (
            words(table.sheet) == "customers",
            table.kind is None,
            max(_as_header(row, options) for row in table.rows[:10]),
        ),
    )


def _headers_and_body(table: Table, options: LoadOptions) -> tuple[Sequence[str], Sequence[Row]]:
    """Columns without a header are numbered, and a row of units joins the header."""
    header, body = table.split(lambda row: _as_header(row, options))
    if not _as_header(header, options):
        header, body = table.split()
    headers = header.cells
    if sum(map(is_number, headers)) >= 2 and not _as_header(header, options):
        body = (header, *body)
        headers = tuple(f"column {n + 1}" for n in range(max(len(row.cells) for row in body)))
    elif body and _is_units(body[0]):
        headers = tuple(
            f"{name} {body[0].cell(at)}".strip() if time_unit(body[0].cell(at)) else name
            for at, name in enumerate(headers)
        )
        body = body[1:]
    if len(headers) > _MOST_COLUMNS:
        raise InputError(
            f"{table.name} has more than {_MOST_COLUMNS:,} columns, which is the limit. "
            "Give a row for each customer, and a matrix in a file of its own (--distances)."
        )
    return headers, body


def _as_header(row: Row, options: LoadOptions) -> int:
    """How much a row looks like the header. Titles have one cell, and data rows have numbers."""
    chosen = {words(header) for header in options.columns.values() if header}
    known = known_headers(row.cells, CUSTOMER_COLUMNS)
    known += sum(words(cell) in chosen for cell in row.cells[:200])
    return known if known > 2 or not any(map(is_number, row.cells)) else 0


def _is_units(row: Row) -> bool:
    """A second header row, such as `(deg), (deg), (kg)`."""
    return row.filled > 1 and all(_UNIT.fullmatch(cell) for cell in row.cells if cell)


def _columns(
    headers: Sequence[str], body: Sequence[Row], options: LoadOptions, name: str
) -> Columns:
    """A guessed column gives way if its cells show that the guess was wrong."""
    columns = _matched(headers, options, name)
    misfits = {
        at: meaning
        for meaning, at in columns.index.items()
        if meaning not in options.columns and _is_misfit(meaning, columns.headers[at], body, at)
    }
    if not misfits:
        return columns
    rest = ["" if at in misfits else header for at, header in enumerate(headers)]
    again = _matched(rest, options, name)
    notes = [
        f"The column {headers[at]!r} has no {_HOLDS[meaning]}, and is not used as {meaning}."
        for at, meaning in misfits.items()
    ]
    return Columns(columns.headers, again.index, (*notes, *again.notes))


def _matched(headers: Sequence[str], options: LoadOptions, name: str) -> Columns:
    """A volume is a second measure of an order. Where there is no first, it is the demand."""
    columns = match_columns(headers, CUSTOMER_COLUMNS, options.columns, name)
    if "volume" not in columns.index:
        return columns
    demand, spread = columns.header("demand"), columns.header("demand_std")
    if "volume" not in options.columns and (
        not demand or rank(demand, "volume", CUSTOMER_COLUMNS) is not None
    ):
        return match_columns(headers, CUSTOMER_COLUMNS, options.columns | {"volume": ""}, name)
    if "demand_std" not in options.columns and re.fullmatch(SPREAD_OF_VOLUME, words(spread)):
        rest = ["" if header == spread else header for header in headers]
        again = _matched(rest, options, name)
        note = f"The column {spread!r} is not used, as a volume varies with its order."
        return Columns(columns.headers, again.index, (note, *again.notes))
    return columns


def _is_misfit(meaning: str, header: str, body: Sequence[Row], at: int) -> bool:
    cells = [cell for row in body if not is_blank(cell := row.cell(at))]
    if meaning not in _HOLDS or not cells or rank(header, meaning, CUSTOMER_COLUMNS) == 0:
        return False
    if _HOLDS[meaning] == "times" and all(
        is_bare_day(cell, "date" in words(header)) for cell in cells
    ):
        return True
    return not any(re.search(r"\d|noon|mid", cell) for cell in cells)


def _rows_that_count(body: Sequence[Row], columns: Columns) -> tuple[tuple[Row, ...], list[str]]:
    """Without totals, headings and footers. A filling station named Total has a location."""
    location = [columns.index[name] for name in _LOCATION if name in columns.index]
    labels = [columns.index[name] for name in ("id", "name") if name in columns.index]
    rows, remarks = [], []
    for row in body:
        if row.is_total:
            located = any(row.cell(at) not in ("", row.first) for at in location)
            if not located or (row is body[-1] and _ends_in_sum_of_coordinates(columns, body)):
                continue
        nameless = bool(labels and location) and not any(map(row.cell, labels + location))
        lone_text = row.filled == 1 and len(columns.index) > 2 and not is_number(row.cells[-1])
        if (lone_text and not row.cell(columns.index.get("address"))) or (
            nameless and row is body[-1]
        ):
            remarks.append(row)
        else:
            rows.append(row)
    if not remarks:
        return tuple(rows), []
    example = remarks[0].first[:40]
    where = rows_named(row.number for row in remarks)
    return tuple(rows), [f"Left out {where} ({example!r}) as a heading, a footer or a total."]


def _ends_in_sum_of_coordinates(columns: Columns, body: Sequence[Row]) -> bool:
    at = columns.index.get("lat", columns.index.get("x"))
    try:
        *others, own = (read_decimal(other.cell(at) or "0") for other in body)
    except ValueError:
        return False
    return at is not None and len(others) > 1 and abs(own - sum(others)) < 0.01
