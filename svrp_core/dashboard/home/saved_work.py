"""On Home: the saved sessions, to open, rename, copy or delete, and the queue of their runs."""

import streamlit as st

from svrp_core.dashboard.parts.frame import go_to
from svrp_core.dashboard.parts.job_bar import queue_list
from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.formats.sources import MEGABYTE, MOST_JSON_BYTES
from svrp_core.views.sentences.runs import moment
from svrp_core.views.words import counted
from svrp_core.workspace.job_queue import tickets
from svrp_core.workspace.session_file import EXTENSION
from svrp_core.workspace.sessions import (
    LONGEST_NAME,
    Session,
    SessionSummary,
    saved_sessions,
    session_from_file,
)

_RECENT = 4


def saved_work() -> None:
    with showing_errors():
        _sessions()
        if tickets():
            _queue()
    _session_file()


def _sessions() -> None:
    saved = saved_sessions()
    if not saved:
        st.caption("Nothing yet. Your work is saved as you go, and will be listed here.")
    for summary in saved[:_RECENT]:
        _session_row(summary)
    if older := saved[_RECENT:]:
        folded = st.expander(counted(len(older), "older session"), key="older", on_change="rerun")
        with folded:
            for summary in older if folded.open else ():
                _session_row(summary)


def _session_row(summary: SessionSummary) -> None:
    session = Session(summary.id)
    facts = [
        counted(summary.customers, "stop"),
        counted(summary.runs, "run"),
        moment(summary.changed),
    ]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        st.markdown(
            f"**{plain(summary.title)}**  \n:small[:gray[{plain(' · '.join(facts))}]]",
            width="stretch",
        )
        if st.button("Open", key=f"open-{summary.id}"):
            go_to("Solve" if summary.runs else "Customers", session)
        action = st.menu_button("More", ["Rename", "Copy", "Delete"], key=f"more-{summary.id}")
    with showing_errors():
        if action == "Rename":
            _rename(summary)
        elif action == "Delete":
            _delete(summary)
        elif action == "Copy":
            session.copy()
            st.rerun()


@st.dialog("Rename this session")
def _rename(summary: SessionSummary) -> None:
    with st.form("rename", border=False):
        name = st.text_input("Name", summary.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Rename", type="primary"):
            with showing_errors():
                Session(summary.id).rename(name)
                st.rerun()


@st.dialog("Delete this session?")
def _delete(summary: SessionSummary) -> None:
    st.markdown(
        f"**{plain(summary.title)}** will be deleted for good, with its "
        f"{counted(summary.customers, 'stop')} and {counted(summary.runs, 'run')}. "
        "A run that is still going ends."
    )
    buttons = st.container(horizontal=True)
    if buttons.button("Delete for good", type="primary", icon=":material/delete:"):
        with showing_errors():
            Session(summary.id).delete()
            if summary.id in st.query_params.values():  # this tab was in that session
                st.query_params.clear()
                st.session_state.clear()
            st.rerun()
    if buttons.button("Keep it"):
        st.rerun()


@st.fragment(run_every=2)
def _queue() -> None:
    if tickets():
        st.caption("Runs, in the order of their turns at the cores")
        queue_list()


def _session_file() -> None:
    file = st.file_uploader(
        f"Or open a session file (.{EXTENSION})",
        help="Save session, in the sidebar of any page, makes one.",
        max_upload_size=MOST_JSON_BYTES // MEGABYTE,  # each run holds its matrices
    )
    if file:
        with showing_errors():
            session = session_from_file(file.getvalue(), file.name)
            go_to("Solve" if session.runs() else "Customers", session)
