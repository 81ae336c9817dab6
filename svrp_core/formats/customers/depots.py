"""Which rows are depots: those that the file marks, and the one that the user names."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from svrp_core.formats.reading import Reading
from svrp_core.formats.tables.cells import ANSWERS, CellReader
from svrp_core.formats.tables.columns import words
from svrp_core.formats.tables.faults import rows_named
from svrp_core.model.base import InputError, listed
from svrp_core.model.places import Depot

_DEPOT = re.compile(r"depot|warehouse|dc|distribution cent(re|er)|hub|lager")
_POINT = re.compile(r"\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*")
_ADDED_ID = "depot"


def find_depot_rows(cells: CellReader, ids: dict[int, str], wanted: str | None) -> set[int]:
    kinds, names = cells.texts("type"), cells.texts("name")
    is_flag = words(cells.columns.header("type")) == "is depot"
    marked = {
        number
        for number, kind in kinds.items()
        if _DEPOT.fullmatch(words(kind)) or (is_flag and ANSWERS.get(kind.lower()))
    }
    for kind, number in {kind: number for number, kind in kinds.items()}.items():
        if number not in marked and get_close_matches(words(kind), ["depot"], cutoff=0.79):
            cells.notes.append(f"Row {number} has the type {kind!r}. Did you mean depot?")
    if wanted and _is_point(wanted, list(ids.values())):
        return marked
    if wanted:
        labels = [(place_id, names.get(number, "")) for number, place_id in ids.items()]
        chosen = list(ids)[_find_place(labels, wanted, cells.table.name)]
        if marked and chosen not in marked:
            cells.notes.append(f"The file's own depot in {rows_named(marked)} stays a depot too.")
        return marked | {chosen}
    if marked:
        return marked
    named = [n for n in ids if any(_DEPOT.fullmatch(words(t)) for t in (ids[n], names.get(n, "")))]
    if len(named) != 1:
        return set()
    cells.notes.append(f"Took row {named[0]} ({ids[named[0]]!r}) as the depot, by its name.")
    return set(named)


def with_depot(reading: Reading, wanted: str) -> Reading:
    """Make `wanted` the first depot, where vehicles start unless they name another.

    Order exports seldom list the depot, so it may also be a location such as `52.1, 4.3`.
    """
    if _is_point(wanted, [place.id for place in reading.places]):
        planar = reading.places[0].x is not None and reading.places[0].lat is None
        point = dict(zip("xy" if planar else ("lat", "lon"), wanted.split(","), strict=True))
        depot = Depot.parse({"id": _ADDED_ID, "name": "Depot"} | point, "The depot")
        return replace(reading, places=(depot, *reading.places))
    labels = [(place.id, place.name) for place in reading.places]
    chosen = reading.places[_find_place(labels, wanted, reading.name)]
    if not isinstance(chosen, Depot):
        raise InputError(f"{reading.name} names its own depot. Leave out --depot.")
    swap = {reading.depots[0].id: chosen, chosen.id: reading.depots[0]}
    return replace(reading, places=tuple(swap.get(place.id, place) for place in reading.places))


def _is_point(wanted: str, ids: Sequence[str]) -> bool:
    return wanted not in ids and bool(_POINT.fullmatch(wanted))


def _find_place(places: Sequence[tuple[str, str]], wanted: str, file_name: str) -> int:
    """The position of the one (id, name) that `wanted` means."""
    wanted = wanted.strip()
    exact = [at for at, (place_id, _) in enumerate(places) if place_id == wanted]
    loose = [
        at for at, labels in enumerate(places) if wanted.casefold() in map(str.casefold, labels)
    ]
    if exact or len(loose) == 1:
        return (exact or loose)[0]
    labels = list(dict.fromkeys(label for pair in places for label in pair if label))
    close = [places[at][0] for at in loose] or get_close_matches(wanted, labels, n=3, cutoff=0.5)
    raise InputError(
        f"{file_name} has no single row {wanted!r} to be the depot. "
        f"Give its id, such as {listed(close or labels[:3])}."
    )
