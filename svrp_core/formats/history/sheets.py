"""What the readers of past orders and past trips share."""

from collections.abc import Callable, Sequence

from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.sources import Source
from svrp_core.formats.tables.numbers import Numbers, is_number
from svrp_core.formats.tables.rows import Row, Table, read_tables
from svrp_core.model.base import InputError


def sheet_named(source: Source, names: Sequence[str], options: HistoryOptions) -> Table:
    """The sheet whose name holds one of `names`, else the first."""
    tables = read_tables(source, options.encoding)
    named = (table for name in names for table in tables if name in table.sheet.casefold())
    return next(named, tables[0])


def numbers_of(table: Table, options: HistoryOptions) -> Numbers:
    """With the decimal mark that the whole table settles."""
    cells = {cell for row in table.rows for cell in row.cells if type(cell) is str}
    return Numbers.of(cells, table.separator, options.decimal)


def header_and_rows(
    table: Table, score: Callable[[Row], float] | None = None
) -> tuple[Row, list[Row]]:
    """Without totals. A number past the header is refused: an unquoted `1,5` shifts its row."""
    header, rows = table.split(score)
    if not (kept := [row for row in rows if not row.is_total]):
        raise InputError(f"{table.name} has no rows under its header. Add some.")
    for row in kept:
        if extra := list(filter(is_number, row.cells[len(header.cells) :])):
            raise InputError(
                f"{table.name}, row {row.number}: {extra[-1]!r} stands beyond the last named "
                "column. Name that column, or put quotes around numbers with a comma."
            )
    return header, kept
