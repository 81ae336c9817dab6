"""Past orders and scenario tables: from a file into a problem, or into a back-test."""

from array import array
from collections import Counter
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from svrp_core.fitting.apply import with_history
from svrp_core.fitting.history import History
from svrp_core.fitting.matching import Matcher
from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history_dates import read_dates
from svrp_core.formats.history_layouts import Cell, Layout, find_layout
from svrp_core.formats.numbers import Numbers, is_blank
from svrp_core.formats.scenarios import read_probabilities
from svrp_core.formats.sources import Source
from svrp_core.formats.tables import Table, read_tables
from svrp_core.model.base import LARGEST, InputError
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem

if TYPE_CHECKING:
    from svrp_core.fitting.backtest import BackTest

MOST_DAYS_TIMES_CUSTOMERS = 5_000_000
_MOST_FAULTS = 20
_SHEETS = ("history", "scenario", "orders")


def load_history(
    problem: Problem, source: Source, options: HistoryOptions
) -> tuple[Problem, list[str]]:
    history, reading_notes = read_history(problem, source, options)
    fitted, notes = with_history(problem, history, options)
    return fitted, notes + reading_notes


def back_test_file(
    problem: Problem,
    plan: Plan,
    source: Source,
    options: HistoryOptions,
    seed: int,
    made_for: Problem | None = None,
) -> "tuple[BackTest, list[str]]":
    """On the file's days that shaped neither `problem` nor the one that the plan was `made_for`."""
    from svrp_core.fitting.backtest import back_test, unseen_days  # reading needs no simulator

    history, notes = read_history(problem, source, options)
    seen = [past for p in (problem, made_for) if p and (past := p.uncertainty.demand.history)]
    real, day_notes = unseen_days(problem, history, options.weekdays, seen)
    return back_test(problem, plan, real, seed), day_notes + notes


def read_history(
    problem: Problem, source: Source, options: HistoryOptions
) -> tuple[History, list[str]]:
    """Every day of the file, for the problem's customers."""
    table, matcher = sheet_named(source, _SHEETS, options), Matcher(problem.customers)
    layout = find_layout(table, matcher)
    tally = _Tally(matcher, Quantities(table, options))
    for customer, day, quantity in layout.orders:
        tally.add(customer, day, quantity)
    label_of, faults = _day_labels(tally.days, layout, options, table.name)
    raise_faults(table.name, faults + tally.faults)
    if not tally.ids:
        raise InputError(
            f"{table.name} names none of the customers. It has "
            f"{matcher.describe(list(tally.strangers)[:3]) or 'no names'}, and the list has ids "
            f"such as {problem.customers[0].id!r}. Use the list's ids or names."
        )
    labels = list(dict.fromkeys(label_of.values()))
    labels = sorted(labels) if layout.is_dated else labels
    if len(labels) * len(tally.ids) > MOST_DAYS_TIMES_CUSTOMERS:
        raise InputError(
            f"{table.name} has {len(labels):,} days of {len(tally.ids):,} customers, past the "
            f"limit of {MOST_DAYS_TIMES_CUSTOMERS:,} for their product. Keep only the latest days."
        )
    chances, notes = None, [*table.notes, *layout.notes]
    if layout.probabilities:
        chances, scaled = read_probabilities(layout.probabilities, labels, table.name)
        notes += scaled
    row_of = {label: row for row, label in enumerate(labels)}
    orders, activity, repeats = tally.totals([row_of[label_of[day]] for day in tally.days])
    order = [tally.ids[customer.id] for customer in problem.customers if customer.id in tally.ids]
    ids = tuple(customer.id for customer in problem.customers if customer.id in tally.ids)
    if tally.blanks and layout.is_grid:
        notes.append(f"Empty cells count as no order; {table.name} has {tally.blanks:,}.")
    if repeats:
        notes.append(f"Orders of one customer on one day were added up, in {repeats:,} cases.")
    if tally.strangers:
        names = matcher.describe(list(tally.strangers), taken=ids)
        notes.append(f"In the history but not among the customers, so left out: {names}.")
    return History(table.name, ids, tuple(labels), orders[:, order], activity, chances), notes


def sheet_named(source: Source, names: tuple[str, ...], options: HistoryOptions) -> Table:
    """The sheet whose name holds one of `names`, else the first."""
    tables = read_tables(source, options.encoding)
    named = (table for name in names for table in tables if name in table.sheet.casefold())
    return next(named, tables[0])


def raise_faults(where: str, faults: list[str]) -> None:
    if faults:
        lines = [f"{where}, {fault}" for fault in faults[:_MOST_FAULTS]]
        more = [f"… and {len(faults) - _MOST_FAULTS:,} more."] * (len(faults) > _MOST_FAULTS)
        raise InputError("\n".join(lines + more))


class Quantities:
    """Reads amounts with the decimal mark that the whole table settles."""

    def __init__(self, table: Table, options: HistoryOptions) -> None:
        cells = {(type(cell), cell) for row in table.rows for cell in row.cells}
        self.numbers = Numbers.of((cell for _, cell in cells), table.separator, options.decimal)
        self._known: dict[tuple[type, str], float] = {}

    def read(self, cell: str) -> float:
        """Raises ValueError with the cause and the remedy."""
        key = (type(cell), cell)  # a workbook's 1.234 is exact, and a typed one may not be
        if key not in self._known:
            value = self.numbers.read(cell)
            if value < 0:
                raise ValueError(f"{cell!r} is negative. Remove returns, or write 0 for no order.")
            if value > LARGEST:
                raise ValueError(f"{cell!r} is too large. Write a smaller number.")
            self._known[key] = value
        return self._known[key]


class _Tally:
    """Collects a table's orders compactly, with whatever is wrong with them."""

    def __init__(self, matcher: Matcher, quantities: Quantities) -> None:
        self.ids: dict[str, int] = {}  # each customer's column
        self.days: dict[str, Cell] = {}  # each spelling of a day, and where it first stands
        self.strangers: Counter[str] = Counter()
        self.faults: list[str] = []
        self.blanks = 0
        self._id_of, self._quantities = cache(matcher.id_of), quantities
        self._day_numbers: dict[str, int] = {}
        self._day, self._column, self._size = array("i"), array("i"), array("d")

    def add(self, customer: Cell, day: Cell, quantity: Cell) -> None:
        size = self._read(quantity)
        if not (customer.text and day.text):
            gap = day if customer.text else customer
            fault = f"{gap.place} is empty. Fill it in, or remove the row."
            if size and fault not in self.faults[-1:]:
                self.faults.append(fault)
            return
        if day.text not in self.days:
            self._day_numbers[day.text], self.days[day.text] = len(self.days), day
        if (id_ := self._id_of(customer.text)) is None:
            self.strangers[customer.text] += 1
        column = -1 if id_ is None else self.ids.setdefault(id_, len(self.ids))
        if size:
            self._day.append(self._day_numbers[day.text])
            self._column.append(column)
            self._size.append(size)

    def totals(self, row_of_day: list[int]) -> tuple[np.ndarray, np.ndarray, int]:
        """Orders as [day, column], each day's number of orders, and how many were repeats."""
        days = max(row_of_day) + 1
        rows, columns = np.array(row_of_day)[np.array(self._day)], np.array(self._column)
        listed = columns >= 0
        orders = np.zeros((days, len(self.ids)))
        np.add.at(orders, (rows[listed], columns[listed]), np.array(self._size)[listed])
        activity = np.bincount(rows, minlength=days).astype(float)
        return orders, activity, int(listed.sum() - np.count_nonzero(orders))

    def _read(self, quantity: Cell) -> float:
        if is_blank(quantity.text):
            self.blanks += 1
            return 0
        try:
            return self._quantities.read(quantity.text)
        except ValueError as error:
            self.faults.append(f"{quantity.place}: {error}")
            return 0


def _day_labels(
    days: dict[str, Cell], layout: Layout, options: HistoryOptions, where: str
) -> tuple[dict[str, str], list[str]]:
    if not layout.is_dated:
        return {day: str(day) for day in days}, []
    places = {day: cell.place for day, cell in days.items()}
    dates, faults = read_dates(places, options.date_order, where)
    return {day: when.isoformat() for day, when in dates.items()}, faults
