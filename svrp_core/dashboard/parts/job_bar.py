"""A job that waits or runs: how far it is, the queue ahead of it, and the button that ends it."""

from collections.abc import Callable

import streamlit as st

from svrp_core.dashboard.parts.text import plain, show_error
from svrp_core.model.search_settings import usable_cores
from svrp_core.views.sentences.runs import queue_words
from svrp_core.views.words import counted
from svrp_core.workspace.job_queue import JobStatus, attend, tickets
from svrp_core.workspace.sessions import saved_sessions


def job_bar(status: JobStatus, doing: str, stop: Callable[[], None], label: str = "Stop") -> None:
    """`doing` and `label` are for a job that has started."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        share = status.progress.share if status.progress else 0.0
        st.progress(share, queue_words(status.place) if status.place else doing)
        st.button(
            "Cancel" if status.place else label,
            icon=":material/stop:",
            on_click=stop,
            disabled=status.is_stopping,
        )
    if fault := attend():
        show_error(
            f"{fault}\nA run that has ended keeps its plans, and is saved as soon as it can be."
        )
    if status.place:
        queue_list()
        st.caption(
            f"This computer has {counted(usable_cores(), 'core')}. Runs that ask for fewer, under "
            "Method and limits on Solve, go side by side. Waiting uses none of the time limit."
        )


def queue_list() -> None:
    """The jobs of all sessions, in turn."""
    names = {summary.id: summary.title for summary in saved_sessions()}
    lines, place = [], 0
    for ticket in tickets():
        place += ticket.pid is None
        badge = ":blue-badge[running]" if ticket.pid else f":gray-badge[waiting: {place}]"
        what = f"Run {ticket.run}" if ticket.run else "Fleet sizes"
        name = plain(names.get(ticket.session, "Untitled"))
        lines.append(f"{badge} **{name}** · {what} · {counted(ticket.cores, 'core')}")
    st.markdown("  \n".join(lines))
