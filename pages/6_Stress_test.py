"""How bad a day can get."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.selection import chosen_page, plan_box, show_cautions
from svrp_core.dashboard.deciding import stress, stress_details
from svrp_core.dashboard.parts.frame import next_step, open_page
from svrp_core.dashboard.parts.panels import lazy_tabs
from svrp_core.dashboard.uncertainty.history_backtest import back_test_panel


def layout(choice: Choice) -> None:
    top, controls = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        with st.container(width=280):
            plan_box(choice)
        budget_place = st.container(width="content")
        trial = stress.trial_controls(choice)
    with budget_place:
        budget = stress.budget_box(choice, trial)
    with top:
        stress.lead(choice, trial, budget)
        show_cautions(choice)
    lazy_tabs(
        "stress-tab",
        {
            "Cost of a day": lambda: stress.cost_of_a_day(choice, trial, budget),
            "Where the risk is": lambda: stress_details.where_the_risk_is(choice, trial),
            "Promised and actual": lambda: stress_details.promises_kept(choice, trial),
        },
    )
    back_test_panel(choice.session)
    next_step("Export")


chosen_page(open_page("Stress test"), layout)
