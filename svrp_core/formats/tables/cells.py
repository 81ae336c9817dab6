"""Reading the numeric columns of a table, and noting each cell that can't be read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from svrp_core.formats.tables.columns import Columns
from svrp_core.formats.tables.faults import Faults
from svrp_core.formats.tables.numbers import (
    DecimalMark,
    Numbers,
    decimal_mark,
    is_ambiguous,
    is_blank,
    is_number,
    read_decimal,
)
from svrp_core.formats.tables.rows import Row, Table
from svrp_core.formats.tables.times import read_duration, time_unit
from svrp_core.model.base import LARGEST

_WITH_UNIT = re.compile(r"[€$£]?\s*(?P<number>.*?\d)\s*(?P<unit>[^\W\d_]{1,12}[3³.]?|[€$£])?")
ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "wahr"), True)
ANSWERS |= dict.fromkeys(("no", "n", "false", "0", "nein", "falsch"), False)
_PRIORITIES = {"low": 1.0, "normal": 2.0, "medium": 2.0, "high": 3.0, "urgent": 4.0}
_TEXT_COLUMNS = {"id", "name", "type", "address", "postcode", "city", "depot", "end_depot"}
_LOAD_UNITS = re.compile(
    r"[€$£]|kgs?|g|t|lbs?|l|ltrs?|lit(re|er)s?|gal|m[3³]|cbm|ft[3³]|pcs?|ea|pal|plts?|"
    r"(unit|pallet|case|crate|parcel|piece|carton|cage|tote|tonne|ton)s?|box(es)?"
)

Column = dict[int, float]  # by row number, without the blank cells


@dataclass
class CellReader:
    table: Table
    rows: Sequence[Row]
    columns: Columns
    stated_mark: DecimalMark | None
    faults: Faults
    notes: list[str] = field(default_factory=list)

    def texts(self, meaning: str) -> dict[int, str]:
        at = self.columns.index.get(meaning)
        return {row.number: row.cell(at) for row in self.rows if not is_blank(row.cell(at))}

    def read(self, meaning: str, value_of: Callable[[str], float], least: float = 0) -> Column:
        values = {}
        for number, cell in self.texts(meaning).items():
            with self.faults.at(number, self.columns.header(meaning)):
                value = value_of(cell)
                if abs(value) > LARGEST:
                    raise ValueError(f"{cell!r} is too large. Use a larger unit.")
                if value < least:
                    raise ValueError(f"{cell!r} is negative. Write 0 or more.")
                values[number] = value
        return values

    def numbers(self, *meanings: str) -> Numbers:
        """Columns follow their own decimal mark, else that of the table's other numbers."""
        own = [_without_unit(cell) for name in meanings for cell in self.texts(name).values()]
        doubtful = next(filter(is_ambiguous, own), None)
        if doubtful is None or self.stated_mark or decimal_mark(own):
            return Numbers.of(own, self.table.separator, self.stated_mark)
        others = (
            cell
            for name in self.columns.index.keys() - _TEXT_COLUMNS
            for cell in self.texts(name).values()
        )
        numbers = Numbers.of(others, self.table.separator)
        if numbers.mark and (numbers.mark not in doubtful or self.table.separator == ";"):
            self.notes.append(
                f"In the column {self.columns.header(meanings[0])!r}, {doubtful} is ambiguous, and "
                f"was read as {numbers.read(doubtful):g} because other columns have the decimal "
                f"mark {numbers.mark!r}. If that is wrong, choose the mark (--decimal)."
            )
        return numbers

    def amounts(self, meaning: str, least: float = 0) -> Column:
        """Numbers, perhaps each followed by one and the same unit."""
        numbers, units = self.numbers(meaning), list[str]()

        def amount(cell: str) -> float:
            parts = _WITH_UNIT.fullmatch(cell)
            if parts is None or not is_number(parts["number"]):
                return numbers.read(cell)
            if unit := (parts["unit"] or "").lower().rstrip("."):
                if not _LOAD_UNITS.fullmatch(unit):
                    return numbers.read(cell)
                units.append(unit)
                if unit.rstrip("s") != units[0].rstrip("s"):
                    raise ValueError(f"{cell!r} is not in {units[0]} like the rest. Use one unit.")
            return numbers.read(_without_unit(cell))

        return self.read(meaning, amount, least)

    def durations(self, meaning: str) -> Column:
        numbers, unit = self.numbers(meaning), time_unit(self.columns.header(meaning))
        return self.read(meaning, lambda cell: read_duration(cell, numbers, unit or "min"))

    def shares(self, meaning: str) -> Column:
        """Shares of 1, from `0.8`, `80%`, or `80` in a column of percentages."""
        bare = [cell for cell in self.texts(meaning).values() if is_number(cell)]
        in_percent = "%" in self.columns.header(meaning) or (
            bool(bare) and all(read_decimal(cell) >= 2 or read_decimal(cell) == 0 for cell in bare)
        )

        def share(cell: str) -> float:
            value = read_decimal(cell.removesuffix("%").strip())
            value /= 100 if in_percent or cell.endswith("%") else 1
            if value > 1:
                raise ValueError(f"{cell!r} is more than certain. Write 0 to 1, or 0% to 100%.")
            return value

        return self.read(meaning, share)

    def priorities(self, meaning: str, depot_rows: set[int]) -> Column:
        numbers = self.numbers(meaning)
        values = self.read(
            meaning, lambda cell: _PRIORITIES.get(cell.lower()) or numbers.read(cell)
        )
        if all(value or number in depot_rows for number, value in values.items()):
            return values
        self.notes.append("Priorities count from 1, so each was raised by 1. Higher matters more.")
        return {number: value + 1 for number, value in values.items()}


def _without_unit(cell: str) -> str:
    parts = None if is_number(cell) else _WITH_UNIT.fullmatch(cell)
    return parts["number"] if parts else cell
