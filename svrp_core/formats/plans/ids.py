"""Text that survives a spreadsheet, and finding a customer by what is left of their id."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from svrp_core.model.problem import Problem

# An apostrophe that is already there gets another, so that taking one off is always right.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]")
_WHOLE_NUMBER = re.compile(r"'?0*(\d+)(?:[.,]0+)?")


def guarded(text: str) -> str:
    """A CSV cell that no spreadsheet takes for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


class Names:
    """Finds a name by its exact text, else by a spelling that only that name could have become."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = set(names)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for name in self._exact:
            self._loose[_loosened(name)].append(name)

    def find(self, text: str) -> str | None:
        for spelling in (text, unguarded(text)):  # a CSV may since have been saved as a workbook
            if spelling in self._exact:
                return spelling
        matches = self._loose.get(_loosened(text), [])
        return matches[0] if len(matches) == 1 else None


class CustomerIds(Names):
    """Depots are among the names, so that depot `0` is never taken for customer `000`."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(place.id for place in problem.places)
        self._depots = {depot.id for depot in problem.depots}
        self._by_name: dict[str, list[str]] = defaultdict(list)
        for place in problem.places:
            if place.name:
                self._by_name[_loosened(place.name)].append(place.id)

    def named(self, text: str) -> list[str]:
        """The ids of all places with this name."""
        return self._by_name.get(_loosened(text), [])

    def is_depot(self, text: str) -> bool:
        return self.find(text) in self._depots


def _loosened(text: str) -> str:
    """Spreadsheets drop the zeros of 007, and table readers drop spaces and invisible marks."""
    letters = unicodedata.normalize("NFC", text)
    text = " ".join("".join(c for c in letters if unicodedata.category(c) != "Cf").split())
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    number = _WHOLE_NUMBER.fullmatch(text)
    return number[1] if number else text.casefold()
