"""An edit to a table whose rows have meanwhile changed elsewhere, as in another tab."""

from collections.abc import Hashable, Mapping, Sequence

from svrp_core.workspace.rows import Row

Shown = Mapping[Hashable, Row]  # a table's rows, under labels that outlast an edit


def merged(
    before: Shown, after: Shown, stored_then: Sequence[Row], now: Sequence[Row]
) -> list[Row]:
    """The rows stored `now`, with only what differs between `before` and `after` changed.

    `stored_then` is what `before` was stored as: perhaps without its blank rows, and with ids
    filled in. A row that was edited here and removed elsewhere comes back.
    """
    filled = [label for label, row in before.items() if _is_filled(row)]
    was = dict(zip(filled, filter(_is_filled, stored_then), strict=True))
    place_of = {_identity(row): place for place, row in enumerate(now)}
    place = {label: place_of.get(_identity(row)) for label, row in was.items()}
    removed = {place.get(label) for label in before.keys() - after.keys()}
    rows = list(now)
    for label, row in after.items():
        if row == before.get(label):
            continue
        if (at := place.get(label)) is None:
            rows.append(row)
        else:
            rows[at] = rows[at] | {n: cell for n, cell in row.items() if cell != before[label][n]}
    return [row for at, row in enumerate(rows) if at not in removed]


def _identity(row: Row) -> Hashable:
    return row.get("id") or tuple(row.values())


def _is_filled(row: Row) -> bool:
    return any(cell is not None and str(cell).strip() for cell in row.values())
