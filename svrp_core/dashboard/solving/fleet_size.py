"""On the Replan page: how many vehicles?"""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.parts.job_bar import job_bar
from svrp_core.dashboard.parts.panels import answer, chart, table
from svrp_core.dashboard.parts.text import plain, show_error
from svrp_core.replanning.fleet_size import FleetStudy, seconds_a_size, sizes_around
from svrp_core.views.charts.fleet_size import fleet_size_chart
from svrp_core.views.sentences.fleet_size import explanation, headline
from svrp_core.views.sentences.runs import duration
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.tables.plans import size_rows
from svrp_core.workspace.fleet_studies import (
    start_study,
    stop_study,
    study_fault,
    study_of,
    study_status,
)
from svrp_core.workspace.sessions import Session


def fleet_size_panel(choice: Choice) -> None:
    if study_status(choice.session).is_active:
        _await_study(choice.session)
        return
    if fault := study_fault(choice.session):
        show_error(fault)
    if study := study_of(choice.session, choice.result):
        _findings(choice, study)
    else:
        answer(
            "Would a vehicle more, or one fewer, pay off?",
            f"Leeway plans the day for fleets a little smaller and larger than {choice.name} "
            "uses, and compares their cost and risk.",
        )
    _form(choice)


def _form(choice: Choice) -> None:
    problem, session = choice.result.problem, choice.session
    kinds = [kind.name for kind in problem.fleet]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox("Kind to vary", kinds, width=220) if len(kinds) > 1 else kinds[0]
        if st.button("Compare fleet sizes", type="primary", icon=":material/local_shipping:"):
            risk = choice.state.preferences.weight_for(choice.result)
            start_study(session, choice.result, choice.plan.bare(), kind, risk)
            st.rerun()
    sizes = sizes_around(problem, choice.plan, kind)
    seconds = round(len(sizes) * seconds_a_size(problem))
    locks = " Locks are set aside." * bool(problem.locks)
    st.caption(f"From {min(sizes)} to {max(sizes)} vehicles, in about {duration(seconds)}.{locks}")


def _findings(choice: Choice, study: FleetStudy) -> None:
    problem = choice.result.problem
    answer(headline(problem, study), explanation(problem, study))
    chart(fleet_size_chart(problem, study), "fleet-sizes")
    with st.expander("The figures"):
        table(size_rows(problem, study))
    st.caption(
        "Each point is the best plan of a short search, so small steps between sizes may be luck. "
        "Locks are set aside, and customers left out add no cost. To limit the fleet, set How many "
        f"under Fleet and costs on Customers. {plain(days_note(problem, study.sizes[0].plan.days))}"
    )


@st.fragment(run_every=1)
def _await_study(session: Session) -> None:
    if not (status := study_status(session)).is_active:
        st.rerun()
    doing = "Planning for each fleet size. This goes on if you leave the page."
    job_bar(status, doing, lambda: stop_study(session), "Stop, and show the sizes so far")
