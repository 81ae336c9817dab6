"""What changes from day to day, and what happens when a day goes wrong."""

import streamlit as st

from svrp_core.dashboard.parts.frame import next_step, open_page, require_problem
from svrp_core.dashboard.uncertainty import distributions, rules
from svrp_core.dashboard.uncertainty.history import history_panel

session = open_page("Uncertainty")
problem = require_problem(session)

with st.container():
    distributions.summary(problem)
orders, driving, stops, trouble, each, past, published = st.tabs(
    [
        "Orders",
        "Driving",
        "At the stop",
        "Short or late",
        "Per customer",
        "History",
        "Published models",
    ],
    key="uncertainty-tab",
)
with orders:
    distributions.orders_panel(session, problem)
with driving:
    distributions.driving_panel(session, problem)
with stops:
    distributions.service_panel(session, problem)
with trouble:
    rules.rules_panel(session, problem)
with each:
    distributions.per_customer_panel(session, problem)
with past:
    history_panel(session)
with published:
    rules.models_panel(session, problem)
next_step("Solve")
