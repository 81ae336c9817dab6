"""Numbers as people spell them. `1,234` is read only where the file settles what it means."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from svrp_core.formats.tables.workbooks import Exact

DecimalMark = Literal[".", ","]

_BLANKS = frozenset({"", "-", "–", "—", "n/a", "na", "#n/a", "null", "none", "nan", "\\n"})
_PLAIN = re.compile(r"[0-9]{1,15}(\.[0-9]+)?")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’\u2009](?=\d{3}(?!\d))")
_GROUPING: dict[DecimalMark, str] = {".": ",", ",": "."}
_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}(\{group}\d\d)*(\{group}\d{{3}})+)(\{mark}\d*)?|\{mark}\d+)"
        r"([eE][-+]?\d+)?"
    )
    for mark, group in _GROUPING.items()
}


def is_blank(cell: str) -> bool:
    """Whether a cell is empty or says so, as `n/a` and `-` do."""
    return cell.lower() in _BLANKS


def is_number(cell: str) -> bool:
    if not cell or ":" in cell:  # with plain numbers, these are most of a large table
        return False
    return bool(_PLAIN.fullmatch(cell) or _marks_that_fit(_bare(cell)))


def is_ambiguous(cell: str) -> bool:
    return not isinstance(cell, Exact) and bool(_AMBIGUOUS.fullmatch(_bare(cell)))


def decimal_mark(cells: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that these cells prove, if they prove exactly one."""
    proven: set[DecimalMark] = set()
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, Exact):
            marks = _marks_that_fit(_bare(cell))
            if len(marks) == 1:
                proven.update(marks)
    return proven.pop() if len(proven) == 1 else None


@dataclass(frozen=True)
class Numbers:
    """Reads cells with a known decimal mark, or with none, when `1,234` can't be read."""

    mark: DecimalMark | None = None

    @classmethod
    def of(
        cls, cells: Iterable[str], separator: str = "", stated: DecimalMark | None = None
    ) -> "Numbers":
        """The mark that was stated, else that `cells` prove, else that commas between imply."""
        if mark := stated or decimal_mark(cells):
            return cls(mark)
        return _BetweenCommas() if separator == "," else cls()

    def read(self, cell: str) -> float:
        """The cell's value. Raises ValueError with the cause and the remedy, but not the place."""
        if _PLAIN.fullmatch(cell) and (self.mark == "." or cell[-4:-3] != "."):
            return float(cell)  # nearly every cell of a large matrix
        bare = _bare(cell)
        marks = ["."] if isinstance(cell, Exact) else _marks_that_fit(bare)
        if not marks:
            raise ValueError(f"{cell!r} is not a number. Write one such as 12 or 12.5.")
        mark = marks[0] if len(marks) == 1 else self._settle(bare)
        value = float(bare.replace("," if mark == "." else ".", "").replace(",", "."))
        if not math.isfinite(value):
            raise ValueError(f"{cell!r} is too large. Write a smaller number.")
        return value

    def _settle(self, cell: str) -> str:
        if self.mark or not _AMBIGUOUS.fullmatch(cell):
            return self.mark or "."
        raise ValueError(
            f"{cell!r} is ambiguous: it may be {re.sub('[.,]', '', cell)} or "
            f"{cell.replace(',', '.')}. Choose the decimal mark (--decimal), or remove the "
            "thousands separator."
        )


class _BetweenCommas(Numbers):
    """Where commas part the cells, a point is a decimal mark, but a quoted comma may be either."""

    def _settle(self, cell: str) -> str:
        return "." if "," not in cell else super()._settle(cell)


def read_decimal(cell: str) -> float:
    """A number that is too small to have thousands, so that either mark is a decimal one."""
    return Numbers("," if "," in cell else ".").read(cell)


def _marks_that_fit(cell: str) -> list[DecimalMark]:
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(cell)]


def _bare(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    # Spreadsheets put an apostrophe before a number that they keep as text.
    return _SPACED_THOUSANDS.sub("", cell.removeprefix("'"))
