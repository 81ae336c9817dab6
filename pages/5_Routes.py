"""The chosen plan on the map and on the clock."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.selection import chosen_page, plan_box, show_cautions
from svrp_core.dashboard.deciding import moving, routes
from svrp_core.dashboard.parts.frame import next_step, open_page
from svrp_core.dashboard.parts.panels import lazy_tabs


def layout(choice: Choice) -> None:
    if not choice.plan.routes:
        plan_box(choice)
        show_cautions(choice)
        left, right = st.columns([4, 3])
        with left:
            routes.empty_map(choice)
        with right:
            routes.unserved(choice)
        return
    top = st.container()
    view = routes.controls(choice)
    with top:
        routes.lead(choice, view)
        show_cautions(choice)
    left, right = st.columns([4, 3])
    with left:
        routes.route_map(choice, view)
        moving.follow_map_clicks(choice)
    with right:
        panels = {
            "Figures": lambda: routes.overview(choice, view),
            moving.TAB: lambda: moving.move_panel(choice),
        }
        if choice.plan.unserved:
            panels["Not served"] = lambda: routes.unserved(choice)
        lazy_tabs(moving.TABS, panels)
    routes.timelines(choice, view)
    next_step("Stress test")


chosen_page(open_page("Routes"), layout)
