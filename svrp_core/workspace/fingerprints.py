"""Digests that are stored, and so must come out the same in every later release.

Values at their defaults are left out, so a new field with a default changes no digest. Nor does
the order of the fields, or the way in which a matrix is compressed.
"""

import hashlib
import json
from typing import Any

from svrp_core.model.base import Frozen
from svrp_core.model.problem import Problem

_ONLY_WORDS = ("name", "story", "stated", "units")  # changing these changes no figure


def fingerprint(problem: Problem) -> str:
    """Equal for problems on which every plan has the same figures."""
    travel = problem.travel.replace(matrices=None)
    values = _plain(problem.model_copy(update={"travel": travel}))
    for name in _ONLY_WORDS:
        values.pop(name, None)
    if matrices := problem.travel.matrices:
        values["matrices"] = [matrices.ids] + [
            None if matrix is None else hashlib.sha256(matrix.astype("<f4").data).hexdigest()
            for matrix in (matrices.distances, matrices.durations)
        ]
    return _hashed(values)


def digest(*parts: Frozen) -> str:
    return _hashed([_plain(part) for part in parts])


def _plain(part: Frozen) -> Any:
    return json.loads(part.model_dump_json(exclude_defaults=True), parse_int=float)


def _hashed(values: Any) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()
