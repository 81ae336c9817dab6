"""Parts of a problem as the rows of an editable table, and back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from svrp_core.formats.tables.times import read_clock
from svrp_core.model.assumptions import clock
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.places import Customer, Depot
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import RushHour
from svrp_core.workspace.edits import value_at, with_value

Row = dict[str, Any]
TIMES = ("window_start", "window_end", "start", "end")
TEXTS = ("id", "name", "address", "demand_distribution", *TIMES)  # the other columns hold numbers


@dataclass(frozen=True)
class Rows:
    """A list in the problem. Rows hold every field, so hidden columns lose nothing."""

    path: str
    kind: type[Frozen]
    noun: str
    least: int = 1

    def of(self, problem: Problem) -> list[Row]:
        def cell(name: str, value: Any) -> Any:
            return time_text(problem, value) if name in TIMES and value is not None else value

        items = value_at(problem, self.path)
        return [{name: cell(name, value) for name, value in item} for item in items]

    def into(self, problem: Problem, rows: Sequence[Row]) -> Problem:
        """Blank rows are skipped and blank ids are numbered. One error lists every faulty row."""
        items, faults = [], []
        free_ids = _free_ids(problem, self.path, rows)
        for number, row in enumerate(rows, 1):
            given = {name: cell for name, cell in row.items() if not _is_blank(cell)}
            if not given:
                continue
            name = given.get("name") or given.get("id")
            where = f"Row {number}" + (f" ({name})" if name else "")
            if "id" in self.kind.model_fields:
                given["id"] = given.get("id") or next(free_ids)
            try:
                items.append(self.kind.parse(_with_minutes(problem, given, where), where))
            except InputError as error:
                faults.append(str(error))
        if faults:
            raise InputError("\n".join(faults))
        if len(items) < self.least:
            raise InputError(f"The table has no {self.noun}. Add one.")
        changed: Problem = with_value(problem, self.path, items)
        return changed


CUSTOMERS = Rows("customers", Customer, "customer")
DEPOTS = Rows("depots", Depot, "depot")
RUSH_HOURS = Rows("uncertainty.travel.rush_hours", RushHour, "rush hour", least=0)


def time_text(problem: Problem, minutes: float) -> str:
    """As 08:30, or as plain minutes in a benchmark. It reads back as the very same value."""
    exact = repr(float(minutes)).removesuffix(".0")
    if problem.benchmark:
        return exact
    return clock(minutes) if minutes == round(minutes) else f"{exact} min"


def minutes_of(problem: Problem, text: str) -> float:
    """Raises ValueError. A bare 8 is eight o'clock, except in a benchmark."""
    text = text.strip()
    if text.endswith("min") or (problem.benchmark and ":" not in text):
        return float(text.removesuffix("min"))
    return read_clock(text)


def _with_minutes(problem: Problem, row: Row, where: str) -> Row:
    times = {}
    for name in set(TIMES) & set(row):
        try:
            times[name] = minutes_of(problem, str(row[name]))
        except ValueError:
            raise InputError(
                f"{where}: {row[name]!r} is not a time. Write it as 08:30, "
                "or as 01:30+1 for the next day."
            ) from None
    return row | times


def _free_ids(problem: Problem, path: str, rows: Sequence[Row]) -> Iterator[str]:
    others = problem.depots if path == "customers" else problem.customers
    taken = {row.get("id") for row in rows} | {place.id for place in others}
    return (str(number) for number in count(len(rows)) if str(number) not in taken)


def _is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())
