"""The parts of Home."""

import streamlit as st

from svrp_core.dashboard.home.saved_work import saved_work
from svrp_core.dashboard.parts.frame import go_to
from svrp_core.dashboard.parts.maps import is_dark, show_map
from svrp_core.dashboard.parts.text import plain
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.model.problem import Problem
from svrp_core.views.maps.drawing import customer_map
from svrp_core.views.words import counted
from svrp_core.workspace.sessions import (
    new_session,
)


def home_page() -> None:
    st.title("Leeway", anchor=False)
    st.markdown(
        "**Routes that hold up when the day doesn't go to plan.** Orders and traffic vary. "
        "Leeway tries each plan on thousands of possible days, and shows which to run tomorrow, "
        "what it will cost, and how bad it can get."
    )
    start, reopen = st.columns([3, 2], gap="medium")
    with start.container(border=True):
        _samples()
    with reopen.container(border=True):
        st.subheader("Use your own customers", anchor=False)
        st.caption("A spreadsheet, a CSV file, cells that you paste, or a benchmark file.")
        if st.button("Load my customers", icon=":material/upload:"):
            go_to("Customers", new_session())
    with reopen.container(border=True):
        st.subheader("Pick up where you left off", anchor=False)
        saved_work()
    _fetch_widgets()


def _fetch_widgets() -> None:
    """The browser loads the code of charts and tables at the first one, so it meets them unseen."""
    with st.container(key="unseen"):
        st.plotly_chart({"data": [{"type": "scatter", "x": [], "y": []}]})
        st.dataframe({"": [0]})


@st.cache_resource(show_spinner=False)
def _all_samples() -> dict[str, Problem]:
    return {name: load_sample(name) for name in sample_names()}


def _samples() -> None:
    samples = _all_samples()
    st.subheader("Try a sample", anchor=False)
    name = st.selectbox(
        "Sample",
        list(samples),
        format_func=lambda name: (
            f"{samples[name].name} ({counted(len(samples[name].customers), 'stop')})"
        ),
        label_visibility="collapsed",
    )
    st.markdown(plain(samples[name].story))
    with st.container(horizontal=True):
        if st.button("Plan this sample", type="primary", icon=":material/play_arrow:"):
            go_to("Solve", new_session(samples[name]))
        if st.button("See its customers first"):
            go_to("Customers", new_session(samples[name]))
    show_map(customer_map(samples[name], dark=is_dark()), height=340)
