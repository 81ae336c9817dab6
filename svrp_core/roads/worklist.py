"""Rows that need a place, as a person works through them: look up, correct, accept."""

from collections.abc import Callable, Mapping
from typing import Annotated, Self

from pydantic import Field

from svrp_core.model.base import Frozen
from svrp_core.roads.geocoding import Match, geocode


class Entry(Frozen):
    address: str
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None
    found: str = ""
    doubt: str = ""
    looked_up: bool = False  # this address; a row that was placed by hand is never sent

    @property
    def is_placed(self) -> bool:
        return self.lat is not None and self.lon is not None

    @property
    def is_waiting(self) -> bool:
        return bool(self.address) and not (self.looked_up or self.is_placed)

    @property
    def follows_address(self) -> bool:
        return self.is_waiting or self.looked_up


class Worklist(Frozen):
    given: dict[str, str]  # each id's address in the file
    entries: dict[str, Entry]
    accepted: bool = False

    @classmethod
    def of(cls, addresses: Mapping[str, str], earlier: "Worklist | None" = None) -> "Worklist":
        """Keeps the work on `earlier` for the rows whose address is the same."""
        if earlier and earlier.given == addresses and earlier.entries.keys() == addresses.keys():
            return earlier
        done = {
            id_: entry
            for id_, entry in (earlier.entries.items() if earlier else ())
            if earlier and earlier.given.get(id_) == addresses.get(id_)
        }
        entries = {id_: done.get(id_, Entry(address=text)) for id_, text in addresses.items()}
        return cls(given=dict(addresses), entries=entries)

    @property
    def points(self) -> dict[str, tuple[float, float]]:
        return {
            id_: (entry.lat, entry.lon)
            for id_, entry in self.entries.items()
            if entry.lat is not None and entry.lon is not None
        }

    @property
    def is_complete(self) -> bool:
        return all(entry.is_placed for entry in self.entries.values())

    def look_up(self, progress: Callable[[float], object] | None = None) -> dict[str, Match]:
        """By address. Earlier ones come from the cache, and help to tell which are astray."""
        addresses = (entry.address for entry in self.entries.values() if entry.follows_address)
        return geocode({address: address for address in addresses}, progress)

    def with_matches(self, matches: Mapping[str, Match]) -> Self:
        """Rows that were corrected during the look-up stay as they are."""
        found = {
            id_: Entry(address=entry.address, looked_up=True, **vars(matches[entry.address]))
            for id_, entry in self.entries.items()
            if entry.follows_address and entry.address in matches
        }
        return self.replace(entries=self.entries | found, accepted=False)

    def corrected(self, id_: str, address: str, lat: float | None, lon: float | None) -> Self:
        entry = self.entries[id_]
        if (lat, lon) != (entry.lat, entry.lon):
            values = {"address": address, "lat": lat, "lon": lon, "found": "set by hand"}
            entry = Entry.parse(values, repr(id_))
        elif address != entry.address:
            entry = Entry(address=address)
        return self.replace(entries=self.entries | {id_: entry}, accepted=False)
