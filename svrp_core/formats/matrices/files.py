"""Distances and durations from files: their units, and the pairs that can't be right."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from svrp_core.formats.matrices.layouts import Kind, read_matrix
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.sources import Source
from svrp_core.formats.tables.times import MINUTES_IN
from svrp_core.model.base import some
from svrp_core.model.places import Place
from svrp_core.model.travel import NO_ROAD, Matrices, Matrix, Travel

_FACTORS = {"m": 0.001, "km": 1.0, "mi": 1.609344} | MINUTES_IN
UNIT_NAMES = {"m": "metres", "km": "kilometres", "mi": "miles"}
UNIT_NAMES |= {"s": "seconds", "min": "minutes", "h": "hours"}
_FLAGS = {"distances": "--distance-unit", "durations": "--duration-unit"}
# For each kilometre as the crow flies: kilometres of road, and minutes at 150 to 3 km/h.
_PLAUSIBLE = {"distances": (0.95, 10), "durations": (0.4, 20)}
_GUESSES = {"distances": ("km", "m"), "durations": ("min", "s", "h")}
_NEXT_DOOR_KM = 0.5  # whole kilometres round this to zero


def read_matrices(
    sources: Mapping[Kind, Source], places: Sequence[Place], options: LoadOptions
) -> tuple[Matrices, list[str]]:
    """Kilometres and minutes between `places`. A pair with no usable value is never driven."""
    on_globe = all(place.lat is not None for place in places)
    located = on_globe or all(place.x is not None for place in places)
    straight = Travel(detour=1).legs(places, on_globe)[0] if located else None
    stated = {"distances": options.distance_unit, "durations": options.duration_unit}
    found: dict[str, Any] = {}
    notes, closed = [], np.zeros((len(places),) * 2, bool)
    for kind, source in sources.items():
        table = read_matrix(source, kind, places, options)
        values, unit = table.values, stated[kind] or table.unit
        notes += table.notes
        if on_globe and straight is not None:
            unit, doubts = _checked_unit(kind, unit, values, straight)
            notes += [f"{table.name}: {doubt}" for doubt in doubts]
        for what, pairs in (
            ("no value", np.isnan(values)),
            ("zero between distant places", _free_rides(values, straight, on_globe)),
        ):
            if pairs.any():
                closed |= pairs
                notes.append(
                    f"{table.name} has {what} for {_pairs(pairs, places)}. No route will drive "
                    "there directly. Fill in the value to allow it."
                )
        closed |= values >= NO_ROAD
        found[kind] = values * np.float32(_FACTORS[unit] if unit else 1)
    for values in found.values():
        values[closed] = NO_ROAD
    return Matrices.parse(found | {"ids": [place.id for place in places]}), notes


def _checked_unit(
    kind: Kind, unit: str | None, values: Matrix, straight: Matrix
) -> tuple[str, list[str]]:
    """The stated unit, else the one that fits the map, and what the user should know of it."""
    usable = (straight > 0.05) & (values > 0) & (values < NO_ROAD)
    ratio = float(np.median(values[usable] / straight[usable])) if usable.any() else None
    least, most = _PLAUSIBLE[kind]

    def fits(name: str) -> bool:
        return ratio is None or least <= ratio * _FACTORS[name] <= most

    taken = unit or next(filter(fits, _GUESSES[kind]), _GUESSES[kind][0])
    said = f"the {kind} were read as {UNIT_NAMES[taken]}"
    if ratio and not fits(taken):
        per_km = f"{ratio * _FACTORS[taken]:.3g} {_GUESSES[kind][0]}"
        return taken, [
            f"{said}, which makes {per_km} for each km as the crow flies. "
            f"Check the unit ({_FLAGS[kind]})."
        ]
    return taken, [] if unit else [
        f"{said}, which fits the map. Else choose a unit ({_FLAGS[kind]})."
    ]


def _free_rides(values: Matrix, straight: Matrix | None, on_globe: bool) -> NDArray[np.bool_]:
    zeros: NDArray[np.bool_] = values == 0
    np.fill_diagonal(zeros, False)
    if not zeros.any():
        return zeros
    if straight is not None:
        return zeros & (straight > (_NEXT_DOOR_KM if on_globe else 0.02 * straight.mean()))
    # Without a map: two places at one spot are equally far from everywhere else.
    known = np.where(values < NO_ROAD, values, np.nan)
    tolerance = 0.05 * np.nanmean(known)
    for origin in np.flatnonzero(zeros.any(axis=1)):
        targets = np.flatnonzero(zeros[origin])
        gaps = np.nan_to_num(np.abs(known[targets] - known[origin]))
        zeros[origin, targets] = gaps.max(axis=1) > tolerance
    return zeros


def _pairs(marked: NDArray[np.bool_], places: Sequence[Place]) -> str:
    pairs = np.argwhere(marked)
    shown = some(f"{places[origin].id!r} to {places[target].id!r}" for origin, target in pairs[:10])
    return shown + (f" and {len(pairs) - 10:,} more pairs" if len(pairs) > 10 else "")
