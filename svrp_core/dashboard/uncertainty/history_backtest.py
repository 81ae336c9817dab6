"""The chosen plan on real days that did not shape it."""

import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from svrp_core.dashboard.chosen.choice import Choice, chosen_plan
from svrp_core.dashboard.parts.file_inputs import file_picker
from svrp_core.dashboard.parts.text import bullets, plain, showing_errors
from svrp_core.dashboard.uncertainty.history_state import history_state, kept_file
from svrp_core.fitting.backtest import BackTest
from svrp_core.formats.history import back_test_file
from svrp_core.formats.sources import Upload
from svrp_core.model.problem import Problem
from svrp_core.views.charts.fit import back_test_chart
from svrp_core.views.words import unit_of
from svrp_core.workspace.sessions import Session

_NEWER, _DONE = "back-test.file", "back-test.done"


def back_test_panel(session: Session) -> None:
    """Draws nothing unless the session has a history of real days."""
    problem = session.problem
    past = problem.uncertainty.demand.history if problem else None
    if problem is None or past is None or past.probabilities:
        return
    st.markdown("##### Back-test on real days")
    if (choice := chosen_plan(session)) is None:
        st.caption("Hold out the latest days and solve. A plan can then be tried on those days.")
        return
    inputs, figures = st.columns([2, 3], gap="large")
    with inputs:
        st.caption("Tries the plan on the held-out days, or on orders that came in since.")
        wanted = st.button(f"Back-test {plain(choice.name)}", icon=":material/history:")
        file_picker("Newer orders", "back-test-file", on_file=_keep_newer)
    newer = st.session_state.pop(_NEWER, None)
    subject = (choice.ref, history_state(session, problem).applied)
    with figures, showing_errors():
        if file := newer or (kept_file(session, problem) if wanted else None):
            st.session_state.pop(_DONE, None)
            with st.spinner("Driving the real days…"):
                st.session_state[_DONE] = (subject, *_run(session, problem, choice, file))
        if (done := st.session_state.get(_DONE)) and done[0] == subject:
            _show(*done[1:])


def _keep_newer(file: Upload) -> None:
    st.session_state[_NEWER] = file


def _run(
    session: Session, problem: Problem, choice: Choice, file: Upload
) -> tuple[BackTest, list[str]]:
    options, result = history_state(session, problem).options, choice.result
    if result.problem.uncertainty.demand.history:
        options = options.replace(weekdays=())  # the plan's own weekdays count, not today's choice
    return back_test_file(result.problem, choice.plan.bare(), file, options, result.seed)


def _show(test: BackTest, notes: list[str]) -> None:
    (st.success if test.agrees else st.warning)(plain(test.summary()))
    st.plotly_chart(back_test_chart(test), key="back-test", config={"displayModeBar": False})
    money = unit_of(test.problem, "cost")
    columns = {
        "day": TextColumn("Day"),
        "ordered": NumberColumn(f"Ordered ({test.problem.units.load})", format="localized"),
        "cost": NumberColumn(f"Cost ({money})" if money else "Cost", format="%,.0f"),
        "stockouts": NumberColumn("Stock-outs", format="%.3g"),
        "overtime": NumberColumn("Overtime (min)", format="%.0f"),
        "on_time": NumberColumn("Stops on time", format="percent"),
    }
    st.dataframe(test.rows(), column_config=columns, hide_index=True)
    st.caption(bullets(notes))
