"""Collecting a table's faults, so that the user sees them all at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from svrp_core.model.base import InputError, some

_MOST_LISTED = 100


class Faults:
    def __init__(self, table_name: str) -> None:
        self._table_name = table_name
        self._found: list[tuple[int, str]] = []

    def add(self, row: int, column: str, message: str) -> None:
        place = f"row {row}, column {column}" if column else f"row {row}"
        self._found.append((row, f"{self._table_name}, {place}: {message}"))

    @contextmanager
    def at(self, row: int, column: str = "") -> Iterator[None]:
        """Note a ValueError as a fault of this cell, and go on."""
        try:
            yield
        except ValueError as error:
            self.add(row, column, str(error))

    def raise_any(self) -> None:
        lines = [line for _, line in sorted(self._found, key=lambda fault: fault[0])]
        if len(lines) > _MOST_LISTED:
            lines[_MOST_LISTED:] = [f"There are {len(lines) - _MOST_LISTED:,} more faults."]
        if lines:
            raise InputError("\n".join(lines))


def rows_named(numbers: Iterable[int]) -> str:
    """`row 4`, or `rows 4, 9`."""
    ordered = sorted(set(numbers))
    return f"row{'s' if len(ordered) > 1 else ''} {some(ordered)}"
