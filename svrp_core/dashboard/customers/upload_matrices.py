"""Loading distance and duration matrices, with new customers or for the present ones."""

from typing import Any

import streamlit as st

from svrp_core.dashboard.parts.file_inputs import file_picker, listing_faults, show_notes
from svrp_core.formats.assembling import Loaded, problem_from
from svrp_core.formats.matrices.files import UNIT_NAMES
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.model.base import InputError
from svrp_core.model.travel import Matrices
from svrp_core.workspace.sessions import Session

_LOADS = "matrices-loads"  # counts the loads, so that each starts with empty boxes
_MATRIX_HELP = (
    "A square table with the stops' ids or names on its rows and columns, in any order, "
    "or rows of from, to and a value."
)
_MATRICES = (
    ("distances", "Distances", "distance_unit", ("m", "km", "mi")),
    ("durations", "Driving times", "duration_unit", ("s", "min", "h")),
)


def assembled(panel: str, reading: Reading, options: LoadOptions) -> Loaded:
    """`problem_from`, once for each input: a large matrix takes seconds to parse."""
    key = f"assembled.{panel}"
    if st.session_state.get(key, (None,))[0] != (reading, options):
        try:
            st.session_state[key] = (reading, options), problem_from(reading, options)
        except InputError as error:
            st.session_state[key] = (reading, options), str(error)
    outcome = st.session_state[key][1]
    if isinstance(outcome, str):
        raise InputError(outcome)
    loaded: Loaded = outcome
    return loaded


def forget_assembled(panel: str) -> None:
    st.session_state.pop(f"assembled.{panel}", None)


def matrix_choices(key: str) -> dict[str, Any]:
    """The matrices and their units, as values for LoadOptions."""
    choices: dict[str, Any] = {}
    for column, (kind, label, unit, units) in zip(st.columns(2), _MATRICES, strict=True):
        with column:
            choices[kind] = file_picker(label, f"{key}-{kind}", _MATRIX_HELP)
            choices[unit] = st.selectbox(
                f"Unit of the {label.lower()}",
                units,
                index=None,
                format_func=UNIT_NAMES.__getitem__,
                placeholder="Work it out from the map",
                key=f"{key}-{unit}",
            )
    return choices


def matrices_panel(session: Session) -> None:
    """Add matrices to the customers that the session already has, or take them away."""
    problem = session.problem
    if problem is None or problem.benchmark:
        return
    loads = st.session_state.get(_LOADS, 0)
    with st.expander("Your own distances and driving times", type="compact"), listing_faults():
        options = LoadOptions.parse(matrix_choices(f"matrices-{loads}"))
        matrices = problem.travel.matrices
        if options.distances or options.durations:
            loaded = assembled("matrices", Reading.of(problem.name, problem), options)
            show_notes(loaded.warnings)
            if st.button("Use these matrices", type="primary"):
                _use(session, loaded.problem.travel.matrices)
        elif matrices and matrices.source == "file" and st.button("Remove the loaded matrices"):
            _use(session, None)


def save_matrices(session: Session, matrices: Matrices | None) -> None:
    session.change_problem(lambda now: now.replace(travel=now.travel.replace(matrices=matrices)))


def _use(session: Session, matrices: Matrices | None) -> None:
    save_matrices(session, matrices)
    forget_assembled("matrices")
    st.session_state[_LOADS] = st.session_state.get(_LOADS, 0) + 1
    st.rerun()
