"""Ids and names in cells: keeping them text, and finding whom they mean after a spreadsheet."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

from svrp_core.model.base import some
from svrp_core.model.places import Depot, Place

# An apostrophe that is already there gets another, so that taking one off is always right.
_FORMULA = re.compile(r"['\s]*[=+\-@＝＋－＠]")
_WHOLE_NUMBER = re.compile(r"'?0*(\d+)(?:[.,]00?)?")  # not 1,000, which may be a thousand
_MOST_SUGGESTIONS = 10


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


class Directory:
    """Finds the place that another file speaks of: by its id, else by its name."""

    def __init__(self, places: Sequence[Place]) -> None:
        self._places = places
        self.ids = Names(place.id for place in places)
        self._depots = {place.id for place in places if isinstance(place, Depot)}
        self._by_name: dict[str, list[str]] = defaultdict(list)
        for place in places:
            if place.name:
                self._by_name[_loosened(place.name)].append(place.id)

    def candidates(self, label: str) -> list[str]:
        """The ids that a label may mean. There are several where places share a name."""
        found = self.ids.find(label)
        return [found] if found else self._by_name.get(_loosened(label), [])

    def id_of(self, label: str) -> str | None:
        """None unless the label means exactly one place."""
        found = self.candidates(label)
        return found[0] if len(found) == 1 else None

    def is_depot(self, label: str) -> bool:
        return self.ids.find(label) in self._depots

    def describe(self, strangers: Sequence[str], taken: Sequence[str] = ()) -> str:
        """Labels that matched nobody, each with the near miss among the places not `taken`."""
        matched = set(taken)
        free = [text for p in self._places if p.id not in matched for text in (p.id, p.name)]
        texts = list(map(repr, strangers))
        for at, label in enumerate(strangers[:_MOST_SUGGESTIONS]):
            if close := get_close_matches(label, free, n=1, cutoff=0.85):
                texts[at] += f" (did you mean {close[0]!r}?)"
        return some(texts, _MOST_SUGGESTIONS)


@lru_cache(maxsize=2**15)
def _loosened(text: str) -> str:
    """Spreadsheets drop the zeros of 007, and people vary case, spaces and invisible marks."""
    letters = unicodedata.normalize("NFKC", text)
    text = " ".join("".join(c for c in letters if unicodedata.category(c) != "Cf").split())
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    number = _WHOLE_NUMBER.fullmatch(text)
    return number[1] if number else text.casefold()
