"""The history file that a session keeps, so that it can be fitted again or taken out."""

import base64
import zlib
from contextlib import suppress
from typing import Any

from svrp_core.fitting.options import HistoryOptions
from svrp_core.fitting.undoing import Before, before_history, without_history
from svrp_core.formats.history import history_file, load_history
from svrp_core.formats.sources import MOST_FILE_BYTES, Upload
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.workspace.fingerprints import digest
from svrp_core.workspace.sessions import Session

SPELLING_OPTIONS = ("date_order", "decimal", "encoding")
_STATE, _FILE = "history", "history-file"


class HistoryState(Frozen):
    name: str = ""  # of the kept file; empty without one
    options: HistoryOptions = HistoryOptions()
    fault: str = ""  # why the file or the options are not in use
    notes: tuple[str, ...] = ()
    applied: str = ""  # the mark of the days that it put into the problem
    before: Before | None = None


def history_state(session: Session, problem: Problem) -> HistoryState:
    state = session.kept(_STATE, HistoryState) or HistoryState()
    if (mark := _mark(problem)) == state.applied:
        return state
    # Other customers were loaded since: with a history of their own, or ready for the kept file.
    return HistoryState() if mark else HistoryState(name=state.name, options=state.options)


def kept_file(session: Session, problem: Problem) -> Upload | None:
    """The uploaded file, or else the days that came with the problem."""
    if name := history_state(session, problem).name:
        with suppress(ValueError, zlib.error):
            packed = base64.b64decode(session.kept(_FILE, str) or "")
            return Upload(name, zlib.decompressobj().decompress(packed, MOST_FILE_BYTES))
    past = problem.uncertainty.demand.history
    return history_file(past) if past else None


def use_history(session: Session, file: Upload | None = None, **changes: Any) -> None:
    """Fit a new file, or the kept one with changed options. A fault is kept for showing."""
    # Fitting can take many seconds, for which other writers must not wait.
    while (problem := session.problem) and (source := file or kept_file(session, problem)):
        state = history_state(session, problem)
        fitted, new_state = _fit(problem, state, source, _implied(problem, state, file) | changes)
        with session.editing():
            if session.problem != problem or history_state(session, problem) != state:
                continue  # another tab's edit came between
            if file or not state.name:
                session.put(_FILE, base64.b64encode(zlib.compress(source.data)).decode())
            if not new_state.fault:
                session.save_problem(fitted)
            session.put(_STATE, new_state)
            return


def remove_history(session: Session) -> None:
    with session.editing():
        if problem := session.problem:
            before = history_state(session, problem).before or before_history(problem)
            session.save_problem(without_history(problem, before))
        session.put(_STATE, None)
        session.put(_FILE, None)


def _implied(problem: Problem, state: HistoryState, file: Upload | None) -> dict[str, Any]:
    if file:  # how the last file was spelled says nothing of this one
        return dict.fromkeys(SPELLING_OPTIONS)
    return {} if state.name else {"resample": problem.in_sample}


def _fit(
    problem: Problem, state: HistoryState, source: Upload, changes: dict[str, Any]
) -> tuple[Problem, HistoryState]:
    before = state.before or before_history(problem)
    state = state.replace(name=source.name, options=state.options.replace(**changes))
    try:
        fitted, notes = load_history(without_history(problem, before), source, state.options)
    except InputError as error:
        return problem, state.replace(fault=str(error), applied=_mark(problem))
    return fitted, state.replace(fault="", notes=notes, applied=_mark(fitted), before=before)


def _mark(problem: Problem) -> str:
    past = problem.uncertainty.demand.history
    return digest(past) if past else ""
