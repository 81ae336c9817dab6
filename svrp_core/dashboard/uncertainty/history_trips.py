"""Past trips, planned against actual, on the Uncertainty page."""

import streamlit as st

from svrp_core.dashboard.parts.file_inputs import SPELLINGS, file_picker, spelling_box
from svrp_core.dashboard.parts.text import bullets, show_error
from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history import load_trips
from svrp_core.formats.sources import Upload
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import TravelTime
from svrp_core.workspace.sessions import Session

_KEPT, _FILE, _FAULT = "trips", "trips.file", "trips.fault"
_DECIMAL = "trips.decimal"


class _Fitted(Frozen):
    notes: tuple[str, ...]
    travel: TravelTime  # the notes hold while the problem has these values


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
        kept = session.kept(_KEPT, _Fitted)
        if kept and kept.travel == problem.uncertainty.travel:
            st.success(bullets(kept.notes))
        else:
            st.caption(
                "A row for each leg driven, with the columns `planned` and `actual` in minutes, "
                "sets how driving times vary. With a `date`, bad-traffic days are fitted too. "
                "`from` and `to` can stand in for `planned`."
            )


def _fit(session: Session, file: Upload) -> None:
    st.session_state.pop(_FAULT, None)
    options = HistoryOptions(decimal=st.session_state.get(_DECIMAL))
    try:
        with session.editing():
            fitted, notes = load_trips(session.require_problem(), file, options)
            session.save_problem(fitted)
            session.put(_KEPT, _Fitted(notes=tuple(notes), travel=fitted.uncertainty.travel))
    except InputError as error:
        st.session_state[_FAULT] = str(error)
