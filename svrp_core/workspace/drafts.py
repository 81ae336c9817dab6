"""A table that can't be used yet, such as one with a half-filled row, is kept until it can."""

from collections.abc import Sequence
from typing import Self

from pydantic import model_validator

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.roads.osrm import has_road_matrices, named_server, with_road_matrices
from svrp_core.workspace.edits import value_at, with_value
from svrp_core.workspace.fingerprints import digest
from svrp_core.workspace.rows import CUSTOMERS, DEPOTS, RUSH_HOURS, TEXTS, Row, Rows
from svrp_core.workspace.sessions import Session


class Draft(Frozen):
    rows: list[dict[str, str | float | None]]
    fault: str
    over: str  # a digest of the saved rows that were being edited

    @model_validator(mode="after")
    def _check(self) -> Self:
        cells = ((name, cell) for row in self.rows for name, cell in row.items())
        if any(isinstance(cell, str) and name not in TEXTS for name, cell in cells):
            raise ValueError("A column of numbers holds text.")
        return self


def save_rows(session: Session, problem: Problem, table: Rows, rows: Sequence[Row]) -> Problem:
    """Save the rows into the problem or, failing that, as a draft. Returns the saved problem."""
    try:
        edited = _edited(problem, table, rows)  # it may ask OSRM, so other tabs mustn't wait for it
        with session.editing():
            session.change_problem(lambda now: _carried_over(problem, edited, now, table))
            discard_draft(session, table)
    except InputError as error:
        over = _digest(session.require_problem(), table)
        draft = Draft.parse({"rows": rows, "fault": str(error), "over": over})
        session.put(_key(table), draft)
    return session.require_problem()


def draft_of(session: Session, problem: Problem, table: Rows) -> Draft | None:
    """None too once other rows have been loaded, which the draft must not overwrite."""
    draft = session.kept(_key(table), Draft)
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


def _carried_over(before: Problem, edited: Problem, now: Problem, table: Rows) -> Problem:
    """The edit, on top of whatever else another tab has saved since `before` was read."""
    if now is before or now == before:
        return edited
    if value_at(now, table.path) != value_at(before, table.path):
        raise InputError(
            "Another tab changed this table at the same time. Try again to replace its edits with "
            "these, or discard these."
        )
    if edited.travel.matrices is not before.travel.matrices:  # roads were fetched for new places
        travel = now.travel.replace(matrices=edited.travel.matrices)
        return now.replace(travel=travel, **{table.path: value_at(edited, table.path)})
    changed: Problem = with_value(now, table.path, value_at(edited, table.path))
    return changed


def _locations(problem: Problem) -> set[tuple[str, float | None, float | None]]:
    return {(place.id, place.lat, place.lon) for place in problem.places}


def _key(table: Rows) -> str:
    return f"draft.{table.path}"


def _digest(problem: Problem, table: Rows) -> str:
    return digest(*value_at(problem, table.path))
