"""When the day changes, and how the plan compares with today's or with another fleet."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice, chosen_plan
from svrp_core.dashboard.chosen.selection import choice_with_notices, plan_box
from svrp_core.dashboard.parts.frame import next_step, open_page
from svrp_core.dashboard.parts.panels import lazy_tabs
from svrp_core.dashboard.parts.text import showing_errors
from svrp_core.dashboard.solving.fleet_size import fleet_size_panel
from svrp_core.dashboard.solving.locks import locks_panel
from svrp_core.dashboard.solving.replan import replan_panel
from svrp_core.dashboard.solving.today import today_panel
from svrp_core.model.problem import Problem


def layout(choice: Choice, problem: Problem) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=320):
            plan_box(choice)
        if choice.session.is_stale(choice.solved.run):
            st.badge("Made before the latest changes", icon=":material/history:", color="orange")
    lazy_tabs(
        "replan-tab",
        {
            "Changed orders": lambda: replan_panel(choice, problem),
            "Locks": lambda: locks_panel(choice, problem),
            "Today's plan": lambda: today_panel(choice),
            "How many vehicles?": lambda: fleet_size_panel(choice),
        },
    )
    next_step("Export")


session = open_page("Replan")
with showing_errors():
    if (choice := chosen_plan(session)) and (problem := session.problem):
        layout(choice, problem)
    else:
        choice_with_notices(session)
