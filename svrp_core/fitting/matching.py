"""Finding the customers that another file speaks of, by id or by name."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from difflib import get_close_matches

from svrp_core.model.places import Place

_MOST_NAMED = 10


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _as_number(text: str) -> str:
    """A spreadsheet turns 007 into 7, and some exports write that as 7.0."""
    digits = text.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdecimal() else ""


class Matcher:
    """Tries the exact id first, and looser spellings only where they fit a single place."""

    def __init__(self, places: Sequence[Place]) -> None:
        self._places = places
        self._indices: list[tuple[Callable[[str], str], dict[str, str]]] = []
        for spell, field in ((str, "id"), (_folded, "id"), (_as_number, "id"), (_folded, "name")):
            holders = defaultdict(list)
            for place in places:
                holders[spell(getattr(place, field))].append(place.id)
            index = {key: ids[0] for key, ids in holders.items() if key and len(ids) == 1}
            self._indices.append((spell, index))

    def id_of(self, label: str) -> str | None:
        for spell, index in self._indices:
            if found := index.get(spell(label)):
                return found
        return None

    def describe(self, strangers: Sequence[str], taken: Sequence[str] = ()) -> str:
        """Labels that matched nobody, each with the near miss among the places not `taken`."""
        matched = set(taken)
        free = [text for p in self._places if p.id not in matched for text in (p.id, p.name)]
        texts = []
        for label in strangers[:_MOST_NAMED]:
            close = get_close_matches(label, free, n=1, cutoff=0.85)
            texts.append(f"{label!r} (did you mean {close[0]!r}?)" if close else repr(label))
        rest = len(strangers) - _MOST_NAMED
        return ", ".join(texts) + (f" and {rest:,} more" if rest > 0 else "")
