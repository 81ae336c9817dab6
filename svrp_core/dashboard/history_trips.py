"""Past trips, planned against actual, on the Uncertainty page."""

import streamlit as st

from svrp_core.dashboard.file_inputs import SPELLINGS, file_picker, spelling_box
from svrp_core.dashboard.text import bullets, show_error
from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history import load_trips
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.workspace.sessions import Session

_KEPT, _FILE, _FAULT = "trips", "trips.file", "trips.fault"
_DECIMAL = "trips.decimal"


def trips_panel(session: Session, problem: Problem) -> None:
    def take(file: Upload | None = None) -> None:
        st.session_state[_FILE] = file or st.session_state[_FILE]
        _fit(session, st.session_state[_FILE])

    st.markdown("##### Past trips")
    inputs, words = st.columns([2, 3], gap="large")
    with inputs:
        file_picker("Planned and actual driving times", "trips-file", on_file=take)
        if fault := st.session_state.get(_FAULT):
            show_error(fault)
            if "--decimal" in fault:
                spelling_box(*SPELLINGS["decimal"], _DECIMAL, on_change=take)
    with words:
        kept = session.get(_KEPT, {})
        if kept.get("travel") == problem.uncertainty.travel.model_dump(mode="json"):
            st.success(bullets(kept["notes"]))
        else:
            st.caption(
                "A row for each leg driven, with the columns `planned` and `actual` in minutes, "
                "sets how driving times vary. With a `date`, bad-traffic days are fitted too. "
                "`from` and `to` can stand in for `planned`."
            )


def _fit(session: Session, file: Upload) -> None:
    st.session_state.pop(_FAULT, None)
    if (problem := session.problem) is None:
        return
    try:
        options = HistoryOptions(decimal=st.session_state.get(_DECIMAL))
        fitted, notes = load_trips(problem, file, options)
    except InputError as error:
        st.session_state[_FAULT] = str(error)
        return
    session.save_problem(fitted)
    travel = fitted.uncertainty.travel.model_dump(mode="json")
    session.put(_KEPT, {"notes": notes, "travel": travel})
