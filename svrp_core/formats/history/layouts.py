"""Where a table of past orders or scenarios keeps its customers, days and quantities."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from svrp_core.formats.history.sheets import header_and_rows
from svrp_core.formats.tables.columns import words
from svrp_core.formats.tables.dates import is_date
from svrp_core.formats.tables.labels import Directory
from svrp_core.formats.tables.numbers import is_blank, is_number
from svrp_core.formats.tables.rows import Row, Table, says_total
from svrp_core.model.base import InputError, listed

# Words of a column's name, the likeliest first.
_CUSTOMER = "customer cust client store shop outlet site account kunde stop location name id code"
_QUANTITY = (
    "quantity qty demand menge pallets pallet units cases crates boxes parcels litres liters "
    "weight kg volume load size ordered orders amount"
)
_DAY = "delivery delivered date datum day scenario week period"
_PROBABILITY = "probability prob chance likelihood p"
_NOT_CUSTOMER = {"order", "invoice", "line", "product", "item", "scenario"}
_DAY_NAME = re.compile(
    r"(day|d|week|wk|w|scenario|s)?[ _]?\d+|(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?[ _]?\d*"
    r"|\d\d?[-/. ]([a-z]{3}|\d\d?\.?)|[a-z]{3}[-/ ]\d\d?",
    re.IGNORECASE,
)
_SAMPLE = 200  # rows that decide what a column holds


class Cell(NamedTuple):
    text: str
    row: int
    column: str


@dataclass(frozen=True)
class Layout:
    orders: Iterator[tuple[Cell, Cell, Cell]]  # customer, day, quantity
    probabilities: list[tuple[Cell, Cell]]  # day, probability; only scenario tables have them
    is_dated: bool
    notes: list[str] = field(default_factory=list)


def find_layout(table: Table, directory: Directory) -> Layout:
    return _Finder(table, directory).layout()


class _Finder:
    def __init__(self, table: Table, directory: Directory) -> None:
        self._name, self._directory = table.name, directory
        self._header, self._rows = header_and_rows(table)
        self._columns = range(max(len(row.cells) for row in [self._header, *self._rows]))
        self._notes: list[str] = []

    def layout(self) -> Layout:
        names = self._header.cells
        chances = next((row for row in self._rows if _says_probability(row)), None)
        customers = [c for c, name in enumerate(names) if self._directory.id_of(name)]
        days = [c for c, name in enumerate(names) if is_date(name, serials=True)]
        if chances:
            return self._by_day([c for c, x in enumerate(chances.cells) if _is_share(x)], chances)
        if customers and len(days) == 1 and self._share(days[0], is_date) > 0.5:
            raise InputError(
                f"{self._name} has no header. Add a first row that names the columns, "
                "such as: id, date, quantity."
            )
        mostly = len(customers) >= (len(names) - 2) / 2
        if customers and self._day_columns() and (mostly or not self._named(_QUANTITY)):
            return self._by_customer()
        days = days or [c for c, name in enumerate(names) if _DAY_NAME.fullmatch(name)]
        if days and not (len(days) == 1 and self._day_columns()):
            return self._by_day(days, None)
        return self._by_order()

    def _by_day(self, days: list[int], chances: Row | None) -> Layout:
        """A row a customer, a column a day."""
        customer = self._customer_column(days)
        # A misspelt date between the others is a fault, not a column to pass over.
        days = sorted({*days, *filter(self._is_misspelt, range(days[0], days[-1]))})
        self._note_unused({customer, *days})
        heads = [Cell(self._header.cell(c), self._header.number, "") for c in days]
        orders = (
            (self._cell(row, customer), head, self._cell(row, column))
            for row in self._rows
            if row is not chances
            for head, column in zip(heads, days, strict=True)
        )
        weights = [self._cell(chances, column) for column in days] if chances else []
        dated = not chances and any(is_date(head.text, serials=True) for head in heads)
        return Layout(orders, list(zip(heads, weights, strict=False)), dated, self._notes)

    def _by_customer(self) -> Layout:
        """A row a day, a column a customer."""
        day, chance = self._day_columns()[0], self._probability_column()
        heads = {
            column: Cell(name, self._header.number, "")
            for column, name in enumerate(self._header.cells)
            if name and column not in (day, chance) and not says_total(name)
        }
        heads = {
            column: head
            for column, head in heads.items()
            if self._directory.id_of(head.text) or self._share(column, is_number) > 0.5
        }
        orders = (
            (head, self._cell(row, day), self._cell(row, column))
            for row in self._rows
            for column, head in heads.items()
        )
        return self._with_day_column(orders, day, chance)

    def _by_order(self) -> Layout:
        """A row an order."""
        if not (days := self._day_columns()):
            raise InputError(
                f"{self._name} has no dates. Give it a column for each date, or the columns "
                f"id, date and quantity. Its columns are {self._names(self._columns)}."
            )
        chance = self._probability_column()
        taken = [*days, *([] if chance is None else [chance])]
        customer = self._customer_column(taken)
        day = self._first(days, "days")
        quantity = self._first(self._quantity_columns([*taken, customer]), "quantities")
        orders = (
            (self._cell(row, customer), self._cell(row, day), self._cell(row, quantity))
            for row in self._rows
        )
        return self._with_day_column(orders, day, chance)

    def _with_day_column(
        self, orders: Iterator[tuple[Cell, Cell, Cell]], day: int, chance: int | None
    ) -> Layout:
        weights = []
        if chance is not None:
            weights = [(self._cell(row, day), self._cell(row, chance)) for row in self._rows]
        dated = not weights and self._share(day, lambda cell: is_date(cell, serials=True)) > 0
        return Layout(orders, weights, dated, self._notes)

    def _day_columns(self) -> list[int]:
        named = self._named(_DAY)
        dated = [
            column
            for column in dict.fromkeys([*named, *self._columns])
            if self._share(column, is_date) > 0.5
            or (column in named and self._share(column, lambda c: is_date(c, True)) > 0.5)
        ]
        return dated or self._named("scenario date datum day week period")[:1] or self._cases()

    def _cases(self) -> list[int]:
        """Before a column of probabilities, the first names the scenarios, whatever its header."""
        is_customer = self._share(0, self._directory.id_of) > 0.5
        return [0] if self._probability_column() and not is_customer else []

    def _probability_column(self) -> int | None:
        names = self._header.cells
        found = [c for c in self._named(_PROBABILITY) if _names_chance(names[c])]
        if self._named("scenario"):
            found += [c for c, name in enumerate(names) if name.casefold() == "weight"]
        return next((c for c in found if not self._directory.id_of(names[c])), None)

    def _customer_column(self, taken: Sequence[int]) -> int:
        """Numbers match ids by accident, so a column of them must be named for customers."""
        named = self._named(_CUSTOMER)
        named = [c for c in named if _NOT_CUSTOMER.isdisjoint(words(self._header.cell(c)).split())]
        free = sorted(set(self._columns) - set(taken))
        others = [c for c in free if self._share(c, is_number) < 0.5]
        unnamed = [c for c in free[:1] if c not in self._named(_QUANTITY)]
        candidates = [c for c in named if c in free] + others or unnamed
        if not candidates:
            raise InputError(f"{self._name} has no column of customers. Add one named id.")
        return max(candidates, key=lambda c: self._share(c, self._directory.id_of, self._rows))

    def _quantity_columns(self, taken: Sequence[int]) -> list[int]:
        free = [c for c in self._columns if c not in taken]
        named = [c for c in self._named(_QUANTITY) if c in free]
        numeric = [c for c in free if self._share(c, is_number) > 0.5]
        if named := [c for c in named if c in numeric] or named:
            return named
        counting = self._named("id no nr number code price value")
        if len(numeric) == 1 and numeric[0] not in counting:
            self._notes.append(f"{self._name}: quantities are taken from {self._names(numeric)}.")
            return numeric
        raise InputError(
            f"{self._name} has no column of quantities among {self._names(self._columns)}. "
            "Name one quantity."
        )

    def _first(self, columns: list[int], what: str) -> int:
        if len(columns) > 1:
            self._notes.append(
                f"{self._name}: {what} are taken from {self._names(columns[:1])}, not "
                f"{self._names(columns[1:])}. To use another column, remove or rename this one."
            )
        return columns[0]

    def _note_unused(self, used: set[int]) -> None:
        unused = [c for c in self._columns if c not in used and self._share(c, is_number) > 0.5]
        if unused := [c for c in unused if not says_total(self._header.cell(c))]:
            self._notes.append(f"{self._name}: not days, so not used: {self._names(unused)}.")

    def _named(self, vocabulary: str) -> list[int]:
        """The columns whose names hold one of these words, in the words' order."""
        names = [words(name).split() for name in self._header.cells]
        found = [c for word in vocabulary.split() for c, name in enumerate(names) if word in name]
        return list(dict.fromkeys(found))

    def _is_misspelt(self, column: int) -> bool:
        return bool(re.match(r"\d", self._header.cell(column)))

    def _share(
        self, column: int, test: Callable[[str], object], rows: Sequence[Row] | None = None
    ) -> float:
        """Of the column's distinct filled cells, the share that pass."""
        cells = {row.cell(column) for row in rows or self._rows[:_SAMPLE]}
        filled = [cell for cell in cells if not is_blank(cell)]
        return sum(bool(test(cell)) for cell in filled) / max(len(filled), 1)

    def _cell(self, row: Row, column: int) -> Cell:
        return Cell(row.cell(column), row.number, self._header.cell(column))

    def _names(self, columns: Sequence[int]) -> str:
        return listed([self._header.cell(column) for column in columns])


def _names_chance(name: str) -> bool:
    """A customer's `order_probability` is not a scenario's."""
    rest = [
        word for word in words(name).split() if word not in ("scenario", "of", "percent", "pct")
    ]
    return len(rest) == 1 and rest[0] in _PROBABILITY.split()


def _says_probability(row: Row) -> bool:
    return len(row.first) > 1 and _names_chance(row.first) and any(map(_is_share, row.cells))


def _is_share(cell: str) -> bool:
    return is_number(cell.removesuffix("%").strip())
