"""Start the solver, watch its front grow, and go back to earlier runs."""

import streamlit as st

from svrp_core.dashboard.parts.frame import open_page, require_problem
from svrp_core.dashboard.solving import run_status, solve_form

session = open_page("Solve")
problem = require_problem(session)
runs = session.runs()

form, status = st.columns([2, 3], gap="large")
with form:
    solve_form.main_choices(session, problem)
    solve_form.solve_button(session, problem, runs)
    solve_form.expert_choices(session, problem)
with status:
    run_status.latest_run(session, problem, runs)
run_status.run_list(session, problem, runs)
