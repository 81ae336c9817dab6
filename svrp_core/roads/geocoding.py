"""Coordinates for addresses, through geopy. Call this only when the user has asked for it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from svrp_core.model.base import InputError
from svrp_core.model.travel import great_circle_km
from svrp_core.roads.geocoder import Candidate, Geocoder

_OTHER_PLACE_KM = 1  # candidates nearer than this to each other are the same place
_STRAY_KM = 50
_STRAY_TIMES = 10  # the usual distance from the middle of all matches
_HOUSE_NUMBER = re.compile(r"(?<!\w)\d{1,4}(?=[a-z]?(?![\w-]))", re.IGNORECASE)


@dataclass(frozen=True)
class Match:
    lat: float | None = None  # None: not found
    lon: float | None = None
    found: str = ""  # the provider's name for the place
    doubt: str = ""  # why a person should look at it


def geocode(
    addresses: Mapping[str, str], progress: Callable[[float], object] | None = None
) -> dict[str, Match]:
    """A match for each id. `progress` is given the share done."""
    tidy = {id_: " ".join(address.split()) for id_, address in addresses.items()}
    distinct = list(dict.fromkeys(filter(None, tidy.values())))
    geocoder = Geocoder.from_environment()
    geocoder.check_amount(distinct)
    matches = {"": Match(doubt="no address")}
    for done, address in enumerate(distinct, 1):
        matches[address] = _best(address, geocoder.candidates(address))
        if progress:
            progress(done / len(distinct))
    for address, doubt in _doubts_among(matches):
        matches[address] = replace(matches[address], doubt=matches[address].doubt or doubt)
    return {id_: matches[address] for id_, address in tidy.items()}


def locate(addresses: Mapping[str, str]) -> tuple[dict[str, tuple[float, float]], list[str]]:
    """Every id's (lat, lon) with a note for each doubtful one, or an InputError that lists both."""
    points, doubts, misses = {}, [], []
    for id_, match in geocode(addresses).items():
        if match.lat is None or match.lon is None:
            misses.append(f"{id_!r} ({addresses[id_]!r}): {match.doubt}.")
            continue
        points[id_] = (match.lat, match.lon)
        if match.doubt:
            doubts.append(
                f"Check {id_!r}: {addresses[id_]!r} was placed at {match.found!r} "
                f"({match.lat:.5f}, {match.lon:.5f}), but {match.doubt}."
            )
    if misses:
        remedy = "Some addresses have no match. Correct them, or give those rows lat and lon:"
        raise InputError("\n".join([remedy, *misses, *doubts]))
    provider = Geocoder.from_environment().credit
    return points, [f"Coordinates for {len(points)} of the rows come from {provider}.", *doubts]


def _best(address: str, candidates: list[Candidate]) -> Match:
    if not candidates:
        return Match(doubt="not found")
    best, doubt = candidates[0], ""
    points = np.array([(candidate.lat, candidate.lon) for candidate in candidates])
    apart = great_circle_km(points[0], points)
    numbers = set(_HOUSE_NUMBER.findall(address))
    if apart.max() > _OTHER_PLACE_KM:
        other = candidates[int(apart.argmax())]
        doubt = f"it could also be {other.label!r}, {apart.max():,.0f} km away"
    elif best.coarse:
        doubt = "only the area was found, not the street"
    elif numbers and not numbers <= set(re.findall(r"\d+", best.label)):
        doubt = "a number in the address was not matched"
    return Match(best.lat, best.lon, best.label, doubt)


def _doubts_among(matches: Mapping[str, Match]) -> Iterator[tuple[str, str]]:
    found = {address: (m.lat, m.lon) for address, m in matches.items() if m.lat is not None}
    if len(found) > 2:
        points = np.array(list(found.values()), float)
        apart = great_circle_km(np.median(points, axis=0), points)
        limit = max(_STRAY_KM, _STRAY_TIMES * np.median(apart))
        for address, km in zip(found, apart, strict=True):
            if km > limit:
                yield address, f"it lies {km:,.0f} km from the other addresses"
    sharing = defaultdict(list)
    for address, point in found.items():
        sharing[point].append(address)
    for together in sharing.values():
        if len({address.casefold() for address in together}) > 1:
            yield from ((address, "another address got the same spot") for address in together)
