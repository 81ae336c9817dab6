"""Past orders and scenario tables: from a file into a problem, or into a back-test."""

import csv
import io
from array import array
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from svrp_core.fitting.apply import with_history
from svrp_core.fitting.history import History
from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history.layouts import Cell, Layout, find_layout
from svrp_core.formats.history.scenarios import as_shares, read_probabilities
from svrp_core.formats.history.sheets import numbers_of, sheet_named
from svrp_core.formats.sources import Source, Upload
from svrp_core.formats.tables.dates import read_dates
from svrp_core.formats.tables.faults import Faults, rows_named
from svrp_core.formats.tables.labels import Directory
from svrp_core.formats.tables.numbers import Numbers, is_blank
from svrp_core.model.base import LARGEST, InputError, listed
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import PastDays
from svrp_core.simulation.kernel.arrays import Doubles

if TYPE_CHECKING:
    from svrp_core.fitting.backtest import BackTest

MOST_DAYS_TIMES_CUSTOMERS = 5_000_000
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
    fitted_to = made_for.uncertainty.demand.history if made_for else None
    if made_for and fitted_to and not problem.uncertainty.demand.history:
        # A bare customer list would expect other orders than the plan was made for, or none.
        same_use = HistoryOptions(resample=made_for.in_sample)
        problem, _ = load_history(problem, history_file(fitted_to), same_use)
    seen = [past for p in (problem, made_for) if p and (past := p.uncertainty.demand.history)]
    real, day_notes = unseen_days(problem, history, options.weekdays, seen)
    averaged = "Driving times are not in a history, so each day's figures average over drawn ones."
    return back_test(problem, plan, real, seed), [averaged, *day_notes, *notes]


def read_history(
    problem: Problem, source: Source, options: HistoryOptions
) -> tuple[History, list[str]]:
    """Every day of the file, for the problem's customers."""
    table, directory = sheet_named(source, _SHEETS, options), Directory(problem.customers)
    layout, faults = find_layout(table, directory), Faults(table.name)
    tally = _Tally(directory, numbers_of(table, options), faults)
    for customer, day, quantity in layout.orders:
        tally.add(customer, day, quantity)
    label_of = _day_labels(tally.days, layout, options, faults)
    stated = read_probabilities(layout.probabilities, faults)
    faults.raise_any()
    labels = list(dict.fromkeys(label_of.values()))
    labels = sorted(labels) if layout.is_dated else labels
    _check_extent(problem, table.name, tally, len(labels))
    chances, scaled = as_shares(stated, labels, table.name) if layout.probabilities else (None, [])
    row_of = {label: row for row, label in enumerate(labels)}
    ids = tuple(customer.id for customer in problem.customers if customer.id in tally.ids)
    orders, activity = tally.totals([row_of[label_of[day]] for day in tally.days], ids)
    history = History(table.name, ids, tuple(labels), orders, activity, chances)
    return history, [*table.notes, *layout.notes, *scaled, *tally.notes(history)]


def history_file(past: PastDays) -> Upload:
    """A problem's past days as a file that reads back the same."""
    text = io.StringIO()
    labels = past.labels or [f"day {day + 1}" for day in range(len(past.orders))]
    header = ["scenario", "probability"] if past.probabilities else ["date"]
    writer = csv.writer(text)
    writer.writerow([*header, "id", "quantity"])
    for day, (label, orders) in enumerate(zip(labels, past.orders, strict=True)):
        chance = past.probabilities[day : day + 1]
        writer.writerows([label, *chance, *order] for order in zip(past.ids, orders, strict=True))
    return Upload("the loaded history", text.getvalue().encode())


def _check_extent(problem: Problem, name: str, tally: "_Tally", days: int) -> None:
    if not tally.ids:
        raise InputError(
            f"{name} names none of the customers. It has "
            f"{listed(list(tally.strangers), 3) or 'no names'}, and the list has ids such as "
            f"{problem.customers[0].id!r}. Use the list's ids or names."
        )
    if days * len(tally.ids) > MOST_DAYS_TIMES_CUSTOMERS:
        raise InputError(
            f"{name} has {days:,} days of {len(tally.ids):,} customers, past the limit of "
            f"{MOST_DAYS_TIMES_CUSTOMERS:,} for their product. Keep only the latest days."
        )


class _Tally:
    """Collects a table's orders compactly, with whatever is wrong with them."""

    def __init__(self, directory: Directory, numbers: Numbers, faults: Faults) -> None:
        self.ids: dict[str, int] = {}  # each customer's column
        self.days: dict[str, Cell] = {}  # each spelling of a day, and where it first stands
        self.strangers: dict[str, None] = {}  # labels of nobody in the list, in order
        self._directory, self._numbers, self._faults = directory, numbers, faults
        self._id_of = cache(directory.id_of)
        # By type too: a workbook's 1.234 is exact, and a typed one may be ambiguous.
        self._size_of = lru_cache(maxsize=100_000, typed=True)(self._parse)
        self._blank_rows: set[int] = set()
        self._last_gap = Cell("", 0, "")
        self._day_numbers: dict[str, int] = {}
        self._day, self._column, self._size = array("i"), array("i"), array("d")

    def add(self, customer: Cell, day: Cell, quantity: Cell) -> None:
        size = self._read(quantity)
        if not (customer.text and day.text):
            gap = day if customer.text else customer
            if size and gap != self._last_gap:
                fault = f"the {'day' if customer.text else 'customer'} is empty. Fill it in."
                self._faults.add(gap.row, gap.column, fault)
                self._last_gap = gap
            return
        if day.text not in self.days:
            self._day_numbers[day.text], self.days[day.text] = len(self.days), day
        if (id_ := self._id_of(customer.text)) is None:
            self.strangers[customer.text] = None
        column = -1 if id_ is None else self.ids.setdefault(id_, len(self.ids))
        if size:
            self._day.append(self._day_numbers[day.text])
            self._column.append(column)
            self._size.append(size)

    def totals(self, row_of_day: list[int], ids: Sequence[str]) -> tuple[Doubles, Doubles]:
        """Orders as [day, id], and each day's number of orders."""
        days = max(row_of_day) + 1
        rows, columns = np.array(row_of_day)[np.array(self._day)], np.array(self._column)
        orders = np.zeros((days, len(self.ids) + 1))  # strangers go to the last column
        np.add.at(orders, (rows, columns), np.array(self._size))
        activity = np.bincount(rows, minlength=days).astype(float)
        return orders[:, [self.ids[id_] for id_ in ids]], activity

    def notes(self, history: History) -> Iterator[str]:
        if self._blank_rows:
            yield f"An empty quantity counts as no order: {rows_named(self._blank_rows)}."
        listed = len(self._column) - self._column.count(-1)
        if repeats := listed - np.count_nonzero(history.orders):
            yield f"A customer's further orders on one day were added up ({repeats:,} in all)."
        if self.strangers:
            names = self._directory.describe(list(self.strangers), taken=history.ids)
            yield f"In the history but not among the customers, so left out: {names}."

    def _read(self, quantity: Cell) -> float:
        if is_blank(quantity.text):
            self._blank_rows.add(quantity.row)
            return 0
        try:
            return self._size_of(quantity.text)
        except ValueError as error:
            self._faults.add(quantity.row, quantity.column, str(error))
            return 0

    def _parse(self, cell: str) -> float:
        size = self._numbers.read(cell)
        if size < 0:
            raise ValueError(f"{cell!r} is negative. Remove returns, or write 0 for no order.")
        if size > LARGEST:
            raise ValueError(f"{cell!r} is too large. Write a smaller number.")
        return size


def _day_labels(
    days: dict[str, Cell], layout: Layout, options: HistoryOptions, faults: Faults
) -> dict[str, str]:
    if not layout.is_dated:
        return {day: str(day) for day in days}
    places = {day: (cell.row, cell.column) for day, cell in days.items()}
    dates = read_dates(places, options.date_order, faults)
    return {day: when.isoformat() for day, when in dates.items()}
