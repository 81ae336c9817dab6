"""The Export page's cards. A file is made only when its button is pressed."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.parts.text import file_name, plain
from svrp_core.exports import KINDS, export_bytes
from svrp_core.exports.kinds import Kind
from svrp_core.formats.results import result_bytes
from svrp_core.views.words import costs_text, counted
from svrp_core.workspace.session_file import EXTENSION
from svrp_core.workspace.sessions import Session

_FOR_PEOPLE = {"html": "print", "xlsx": "table"}  # with their icons


def plan_downloads(choice: Choice) -> None:
    problem, plan = choice.result.problem, choice.plan
    served = len(problem.customers) - len(plan.unserved)
    st.markdown(
        f"**{plain(choice.name)}** serves {counted(served, 'customer')} with "
        f"{counted(len(plan.routes), 'vehicle')}. It costs **{plain(costs_text(problem, plan))}**"
        f"{' (in-sample)' if problem.in_sample else ''}.",
        help="± marks a 95% interval. A bad day is the average of the worst 5% of days.",
    )
    others = [kind for extension, kind in KINDS.items() if extension not in _FOR_PEOPLE]
    for kinds in ([KINDS[extension] for extension in _FOR_PEOPLE], others):
        for column, kind in zip(st.columns(len(kinds), border=True), kinds, strict=True):
            with column:
                _plan_card(choice, kind)


def work_downloads(session: Session, choice: Choice | None) -> None:
    problem = session.problem
    if problem is None:
        return
    whole, run = st.columns(2)
    with whole.container(border=True, height="stretch"):
        _card(
            "The whole session",
            "Customers, settings, runs and shortlist. Open the file from Home on any computer.",
            session.to_file,
            file_name(problem.name or "session", EXTENSION),
            icon="save",
        )
    if choice:
        with run.container(border=True, height="stretch"):
            _card(
                "Every plan of this run",
                "With its problem and settings, for the commands svrp evaluate and svrp export.",
                partial(result_bytes, choice.result),
                file_name(f"{choice.result.problem.name} run {choice.run_id}", "json"),
            )


def _plan_card(choice: Choice, kind: Kind) -> None:
    obstacle = kind.obstacle(choice.result.problem, choice.plan)
    _card(
        kind.title,
        obstacle or kind.purpose,
        partial(export_bytes, choice.result, choice.plan, kind.extension),
        file_name(f"{choice.result.problem.name} {choice.name}", kind.extension),
        icon=_FOR_PEOPLE.get(kind.extension, "download"),
        media_type=kind.media_type,
        disabled=bool(obstacle),
        primary=kind.extension in _FOR_PEOPLE,
    )


def _card(
    title: str,
    caption: str,
    make: Callable[[], bytes],
    name: str,
    *,
    icon: str = "download",
    media_type: str | None = None,
    disabled: bool = False,
    primary: bool = False,
) -> None:
    st.download_button(
        title,
        make,
        name,
        media_type,
        on_click="ignore",
        type="primary" if primary else "secondary",
        icon=f":material/{icon}:",
        disabled=disabled,
    )
    st.caption(plain(caption))
