"""Working out what each column of a table means from its header."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from svrp_core.model.base import InputError, listed, some

# For each meaning, patterns over a header's lower-case words, the most telling first.
Vocabulary = Mapping[str, Sequence[str]]

_AGAIN = " (again)"  # marks a repeated header


@dataclass(frozen=True)
class Columns:
    headers: tuple[str, ...]
    index: dict[str, int]  # by meaning
    notes: tuple[str, ...] = ()

    def header(self, meaning: str) -> str:
        return self.headers[self.index[meaning]] if meaning in self.index else ""

    @property
    def mapping(self) -> dict[str, str]:
        return {
            meaning: self.header(meaning)
            for meaning in sorted(self.index, key=self.index.__getitem__)
        }

    @property
    def unused(self) -> list[str]:
        used = set(self.index.values())
        return [header for at, header in enumerate(self.headers) if header and at not in used]


@lru_cache(maxsize=4096)
def words(header: str) -> str:
    """`ORDER_WEIGHT_KG` and `OrderWeight (kg)` both become `order weight kg`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200]).replace("#", " no ")
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def unit_in(header: str, spellings: Mapping[str, str]) -> str | None:
    """The unit whose pattern fits the header's last word."""
    last = words(header).rpartition(" ")[2]
    return next((unit for unit, pattern in spellings.items() if re.fullmatch(pattern, last)), None)


def rank(header: str, meaning: str, vocabulary: Vocabulary) -> int | None:
    """How well a header fits a meaning: 0 for the canonical name, None for not at all."""
    text = words(header)
    if text.replace(" ", "") == meaning.replace("_", ""):
        return 0
    fits = (re.fullmatch(pattern, text) for pattern in vocabulary[meaning])
    return next((place for place, fit in enumerate(fits, 1) if fit), None)


def known_headers(cells: Sequence[str], vocabulary: Vocabulary) -> int:
    """How many meanings a row would give if it were the header."""
    return sum(
        any(rank(cell, meaning, vocabulary) is not None for cell in cells[:200] if cell)
        for meaning in vocabulary
    )


def match_columns(
    headers: Sequence[str], vocabulary: Vocabulary, chosen: Mapping[str, str], table_name: str
) -> Columns:
    """Give each meaning its best column. `chosen` wins; an empty header there means none."""
    headers = _told_apart(headers)
    index = _chosen_columns(headers, vocabulary, chosen, table_name)
    candidates = {
        meaning: sorted(
            (place, at)
            for at, header in enumerate(headers)
            if (place := rank(header.removesuffix(_AGAIN), meaning, vocabulary)) is not None
        )
        for meaning in vocabulary
        if meaning not in chosen
    }
    for canonical_only in (True, False):
        for meaning, ranked in candidates.items():
            free = [at for place, at in ranked if at not in index.values()]
            if free and meaning not in index and (ranked[0][0] == 0 or not canonical_only):
                index[meaning] = free[0]
    columns = Columns(headers, index)
    notes = [*_choices(columns, candidates), *_near_misses(columns, candidates)]
    return Columns(headers, index, tuple(notes))


def _told_apart(headers: Sequence[str]) -> tuple[str, ...]:
    first = {header: at for at, header in reversed(list(enumerate(headers)))}
    return tuple(
        header + _AGAIN if header and first[header] != at else header
        for at, header in enumerate(headers)
    )


def _chosen_columns(
    headers: Sequence[str], vocabulary: Vocabulary, chosen: Mapping[str, str], table_name: str
) -> dict[str, int]:
    index = {}
    plain = [words(header) for header in headers]
    for meaning, header in chosen.items():
        if meaning not in vocabulary:
            raise InputError(
                f"{meaning!r} is not the name of a column. Write NAME=HEADER, where NAME is one "
                f"of {', '.join(vocabulary)}."
            )
        if header and header in headers:
            index[meaning] = headers.index(header)
        elif header and words(header) in plain:
            index[meaning] = plain.index(words(header))
        elif header:
            raise InputError(
                f"{table_name} has no column {header!r}. "
                f"Choose from {some(filter(None, headers), 30)}."
            )
    return index


def _choices(columns: Columns, candidates: Mapping[str, list[tuple[int, int]]]) -> list[str]:
    notes = []
    for meaning, ranked in candidates.items():
        others = [columns.headers[at] for _, at in ranked if at not in columns.index.values()]
        if others and meaning in columns.index:
            notes.append(
                f"Took the column {columns.header(meaning)!r} as {meaning}, not "
                f"{listed(others)}. To change that, map the columns "
                f'(--columns "{meaning}={others[0]}").'
            )
    return notes


def _near_misses(columns: Columns, candidates: Mapping[str, list[tuple[int, int]]]) -> list[str]:
    spellings = {words(meaning): meaning for meaning in candidates}
    spellings |= {"latitude": "lat", "longitude": "lon", "quantity": "demand"}
    wanted = [
        word for word, name in spellings.items() if name in candidates.keys() - columns.index.keys()
    ]
    notes = []
    for header in columns.unused:
        if close := get_close_matches(words(header), wanted, n=1, cutoff=0.78):
            meaning = spellings[close[0]]
            notes.append(
                f"The column {header!r} is not used. Did you mean {meaning}? Rename it, or map "
                f'the columns (--columns "{meaning}={header}").'
            )
    return notes
