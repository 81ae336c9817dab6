"""A table that can't be used yet, such as one with a half-filled row, is kept until it can."""

import hashlib
import json
from collections.abc import Sequence
from typing import NamedTuple

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.roads.osrm import has_road_matrices, named_server, with_road_matrices
from svrp_core.workspace.edits import with_value
from svrp_core.workspace.rows import CUSTOMERS, DEPOTS, RUSH_HOURS, Row, Rows
from svrp_core.workspace.sessions import Session


class Draft(NamedTuple):
    rows: list[Row]
    fault: str
    over: str  # a digest of the saved rows that were being edited


def save_rows(session: Session, problem: Problem, table: Rows, rows: Sequence[Row]) -> Problem:
    """Save the rows into the problem or, failing that, as a draft. Returns the saved problem."""
    try:
        problem = _edited(problem, table, rows)
    except InputError as error:
        session.put(_key(table), Draft(list(rows), str(error), _digest(problem, table)))
    else:
        session.save_problem(problem)
        discard_draft(session, table)
    return problem


def draft_of(session: Session, problem: Problem, table: Rows) -> Draft | None:
    """None too once other rows have been loaded, which the draft must not overwrite."""
    kept = session.get(_key(table))
    draft = Draft(*kept) if kept else None
    return draft if draft and draft.over == _digest(problem, table) else None


def discard_draft(session: Session, table: Rows) -> None:
    session.put(_key(table), None)


def unfinished_tables(session: Session, problem: Problem) -> list[Rows]:
    return [table for table in (CUSTOMERS, DEPOTS, RUSH_HOURS) if draft_of(session, problem, table)]


def _edited(problem: Problem, table: Rows, rows: Sequence[Row]) -> Problem:
    """Road distances are kept by id, so they are fetched again for a place that is new or moved."""
    if not has_road_matrices(problem):
        return table.into(problem, rows)
    edited = table.into(with_value(problem, "travel.matrices", None), rows)
    if _locations(edited) <= _locations(problem):
        return edited.replace(travel=problem.travel)
    if url := named_server():
        return with_road_matrices(edited, url)
    raise InputError(
        "A new or moved place needs road distances, and no OSRM server is named. "
        "Start Leeway with one, or go back to straight lines under Roads."
    )


def _locations(problem: Problem) -> set[tuple[str, float | None, float | None]]:
    return {(place.id, place.lat, place.lon) for place in problem.places}


def _key(table: Rows) -> str:
    return f"draft.{table.path}"


def _digest(problem: Problem, table: Rows) -> str:
    return hashlib.sha256(json.dumps(table.of(problem)).encode()).hexdigest()
