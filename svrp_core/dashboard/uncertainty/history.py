"""Past orders and past trips on the Uncertainty page."""

from typing import Any

import streamlit as st
from streamlit.column_config import NumberColumn

from svrp_core.dashboard.parts.fields import Fields
from svrp_core.dashboard.parts.file_inputs import SPELLINGS, UNSTATED, file_picker
from svrp_core.dashboard.parts.text import bullets, plain, show_error
from svrp_core.dashboard.uncertainty.history_state import (
    SPELLING_OPTIONS,
    HistoryState,
    history_state,
    remove_history,
    use_history,
)
from svrp_core.dashboard.uncertainty.history_trips import trips_panel
from svrp_core.fitting.options import WEEKDAYS
from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import PastDays
from svrp_core.views.charts.fit import (
    customers_with_history,
    day_fit_chart,
    fit_rows,
    order_fit_chart,
)
from svrp_core.views.words import name_and_id
from svrp_core.workspace.sessions import Session

_USES = {False: "Fit a distribution to each customer", True: "Draw whole past days again"}
_NO_BAR = {"displayModeBar": False}
_EXAMPLES = """\
A row for each order, or a column for each date. Customers go by their id or name.

| id | date | quantity |
|---|---|---|
| 17 | 2026-03-02 | 4 |
| 18 | 2026-03-02 | 7 |

| id | 2026-03-02 | 2026-03-03 |
|---|---|---|
| 17 | 4 | 5 |
| 18 | 7 | 0 |

For scenarios, give a row for each, with a `probability` column and a column for each customer.
"""


def history_panel(session: Session) -> None:
    if (problem := session.problem) is None:
        return
    state, past = history_state(session, problem), problem.uncertainty.demand.history
    inputs, pictures = st.columns([2, 3], gap="large")
    with inputs:
        file_picker("Past orders", "history-file", on_file=lambda file: use_history(session, file))
        if state.fault:
            show_error(state.fault + ("\nUntil then, the last fit stays in use." if past else ""))
        if state.name or past:
            _options(session, problem, state)
    with pictures:
        if state.notes:
            st.info(bullets(state.notes))
        if past and customers_with_history(problem, past):
            _fit(problem, past)
        else:
            st.markdown("Load some weeks of orders, and their sizes and spread are worked out.")
            st.caption(_EXAMPLES)
    if past and not problem.in_sample:
        with st.expander("Each customer's fit"):
            _fit_table(problem, past)
    if past:
        # Only here, as it loads numba.
        from svrp_core.dashboard.uncertainty.history_backtest import back_test_panel

        back_test_panel(session)
    trips_panel(session, problem)


def _options(session: Session, problem: Problem, state: HistoryState) -> None:
    past = problem.uncertainty.demand.history
    values: dict[str, Any] = dict(state.options) | ({"resample": problem.in_sample} if past else {})

    def write(name: str, value: Any) -> None:
        use_history(session, None, **{"resample": values["resample"], name: value})

    fields = Fields("history", values.__getitem__, write)
    if state.name:
        st.caption(f"From **{plain(state.name)}**")
    if state.fault or not (past and past.probabilities):
        _day_options(fields, values)
    with st.expander("How the file is spelled", expanded=bool(state.fault)):
        for name in SPELLING_OPTIONS:
            label, answers = SPELLINGS[name]
            choices: dict[str | None, str] = {None: UNSTATED}
            choices.update(answers)
            choices.setdefault(values[name], values[name])  # a session file may name any encoding
            fields.choice(label, name, choices)
    with st.container(horizontal=True):
        if not (past or state.fault):
            st.button(
                "Fit to these customers", on_click=use_history, args=[session], type="primary"
            )
        st.button("Remove the history", on_click=remove_history, args=[session])


def _day_options(fields: Fields, values: dict[str, Any]) -> None:
    with fields.bound("Weekdays to plan for", "weekdays", list(values["weekdays"]), sorted) as box:
        st.pills(
            options=range(7),
            selection_mode="multi",
            format_func=lambda weekday: WEEKDAYS[weekday][:3],
            help="Choose like days. With none chosen, all count.",
            **box,
        )
    why = "Whole days keep every pattern, but make all figures in-sample."
    fields.choice("How to use the days", "resample", _USES, why)
    why = "They stay out of the fit, so that a plan can be back-tested on them."
    with fields.bound("Latest days to hold out", "hold_out", values["hold_out"]) as box:
        st.number_input(min_value=0, step=1, help=why, **box)


def _fit(problem: Problem, past: PastDays) -> None:
    customers = {name_and_id(c): c for c in customers_with_history(problem, past)}
    st.plotly_chart(day_fit_chart(problem, past), key="fit-days", config=_NO_BAR)
    customer = customers[st.selectbox("Customer to compare", list(customers))]
    st.plotly_chart(order_fit_chart(problem, past, customer), key="fit-orders", config=_NO_BAR)


def _fit_table(problem: Problem, past: PastDays) -> None:
    sizes = {
        name: NumberColumn(f"{name} ({problem.units.load})", format="%.2f")
        for name in ("Their average", "Fitted average", "Spread")
    }
    columns = sizes | {"Chance of an order": NumberColumn(format="percent")}
    st.dataframe(fit_rows(problem, past), column_config=columns, hide_index=True, placeholder="")
