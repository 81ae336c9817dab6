"""The parts of Home."""

from datetime import datetime

import streamlit as st

from svrp_core.dashboard.frame import go_to
from svrp_core.dashboard.maps import is_dark, show_map
from svrp_core.dashboard.text import plain, showing_errors
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.model.problem import Problem
from svrp_core.views.maps.drawing import customer_map
from svrp_core.views.words import counted
from svrp_core.workspace.session_file import EXTENSION
from svrp_core.workspace.sessions import (
    Session,
    SessionSummary,
    new_session,
    saved_sessions,
    session_from_file,
)

_RECENT = 4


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
        _saved_work()
        _session_file()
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


def _saved_work() -> None:
    saved = saved_sessions()
    if not saved:
        st.caption("Nothing yet. Your work is saved as you go, and will be listed here.")
    for summary in saved[:_RECENT]:
        _saved_session(summary)
    if older := saved[_RECENT:]:
        folded = st.expander(counted(len(older), "older session"), key="older", on_change="rerun")
        with folded:
            for summary in older if folded.open else ():
                _saved_session(summary)


def _saved_session(summary: SessionSummary) -> None:
    name = plain(summary.name or "Untitled")
    changed = f"{datetime.fromtimestamp(summary.changed):%d %b %H:%M}"
    facts = " · ".join([counted(summary.customers, "stop"), counted(summary.runs, "run"), changed])
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"**{name}**  \n:small[:gray[{plain(facts)}]]", width="stretch")
        if st.button("Open", key=f"open-{summary.id}"):
            go_to("Solve" if summary.runs else "Customers", Session(summary.id))


def _session_file() -> None:
    file = st.file_uploader(
        f"Or open a session file (.{EXTENSION})",
        help="Save session, in the sidebar of any page, makes one.",
    )
    if file:
        with showing_errors():
            session = session_from_file(file.getvalue(), file.name)
            go_to("Solve" if session.runs() else "Customers", session)
