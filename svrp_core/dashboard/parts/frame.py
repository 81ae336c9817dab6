"""What every page has around it. Each page stands alone, as a deep link skips app.py."""

from pathlib import Path
from typing import NamedTuple, NoReturn

import streamlit as st

from svrp_core.dashboard.parts.text import file_name, plain, showing_errors
from svrp_core.model.problem import Problem
from svrp_core.views.words import counted
from svrp_core.workspace.job_queue import begin_serving
from svrp_core.workspace.session_file import EXTENSION
from svrp_core.workspace.sessions import Session, new_session, open_session
from svrp_core.workspace.warming import is_warming_up

_HERE = Path(__file__).parent
_SIDEBAR_PIXELS = 215
_SESSION = "session"  # in the URL, and in the tab's state, since some page changes drop the query


class Page(NamedTuple):
    path: str
    icon: str
    invitation: str  # completes "Next: …"


PAGES = {
    "Home": Page("app.py", "home", "start or reopen a session"),
    "Customers": Page("pages/1_Customers.py", "location_on", "check the customers and the fleet"),
    "Uncertainty": Page("pages/2_Uncertainty.py", "casino", "say what varies from day to day"),
    "Solve": Page("pages/3_Solve.py", "play_circle", "find plans"),
    "Trade-offs": Page("pages/4_Trade-offs.py", "balance", "compare the plans and choose one"),
    "Routes": Page("pages/5_Routes.py", "route", "see the routes on the map"),
    "Stress test": Page("pages/6_Stress_test.py", "thunderstorm", "see how bad a day can get"),
    "Replan": Page("pages/8_Replan.py", "update", "fit in late orders, or try another fleet"),
    "Export": Page("pages/7_Export.py", "download", "hand the plan to the drivers"),
}


def open_page(title: str) -> Session:
    """Every page's first call. It draws the navigation and the title, which is a key of PAGES."""
    _configure(f"{title} · Leeway")
    with showing_errors():
        session = _named_session() or new_session()
        _enter(session)
        _sidebar(session)
        st.title(title, anchor=False)
        return session
    _forget_session()
    _sidebar(None)
    page_link("Home", "Go to Home")
    st.stop()


def open_home() -> None:
    _configure("Leeway")
    session = None
    with showing_errors():
        if session := _named_session():
            _enter(session)
    if session is None:
        _forget_session()
    _sidebar(session)


def next_step(page: str) -> None:
    """A link to the page that comes next, such as `next_step("Routes")`."""
    with st.container(key=f"next-step-{page}", width="content"):
        page_link(page, f"Next: {PAGES[page].invitation}", "arrow_forward")


def page_link(page: str, label: str | None = None, icon: str | None = None) -> None:
    """A link that keeps the session."""
    session_id = st.session_state.get(_SESSION)
    st.page_link(
        PAGES[page].path,
        label=label or page,
        icon=f":material/{icon or PAGES[page].icon}:",
        query_params={_SESSION: session_id} if session_id else None,
    )


def go_to(page: str, session: Session) -> NoReturn:
    _enter(session)
    st.switch_page(PAGES[page].path, query_params={_SESSION: session.id})


def empty_state(message: str, page: str) -> NoReturn:
    """End a page that has nothing to show yet, and point to where that is mended."""
    st.info(message, icon=":material/info:")
    next_step(page)
    st.stop()


def require_problem(session: Session) -> Problem:
    if problem := session.problem:
        return problem
    empty_state("There are no customers yet. Load your own, or start from a sample.", "Home")


def _configure(title: str) -> None:
    begin_serving()
    icon = str(_HERE / "icon.svg")
    st.set_page_config(title, icon, layout="wide", initial_sidebar_state=_SIDEBAR_PIXELS)
    st.logo(str(_HERE / "logo.svg"), size="large", icon_image=icon)
    st.html(_HERE / "frame.css")


def _named_session() -> Session | None:
    session_id = st.query_params.get(_SESSION) or st.session_state.get(_SESSION)
    return open_session(session_id) if session_id else None


def _enter(session: Session) -> None:
    if st.session_state.get(_SESSION) not in (None, session.id):
        st.session_state.clear()  # or one session's widgets would write into another
    st.session_state[_SESSION] = session.id
    if st.query_params.get(_SESSION) != session.id:
        st.query_params[_SESSION] = session.id


def _forget_session() -> None:
    if _SESSION in st.session_state:
        st.session_state.clear()
    st.query_params.pop(_SESSION, None)


def _sidebar(session: Session | None) -> None:
    problem = session.problem if session else None
    with st.sidebar:
        with st.container(key="navigation", gap="xsmall"):
            for page in PAGES:
                page_link(page)
        if session and problem:
            _session_card(session, problem)
        if is_warming_up():
            _warm_up_notice()


def _session_card(session: Session, problem: Problem) -> None:
    name = problem.name or "Untitled"
    st.caption(
        f"**{plain(name)}**  \n{counted(len(problem.customers), 'customer')}  \nSaved as you work"
    )
    st.download_button(
        "Save session",
        session.to_file,
        file_name(name, EXTENSION),
        help="One file with the customers, settings and runs, to open on another computer.",
        on_click="ignore",
        icon=":material/save:",
    )


@st.fragment(run_every=2)
def _warm_up_notice() -> None:
    if is_warming_up():
        st.info(
            "**Preparing the solver**  \n"
            ":small[The first time, it compiles for a minute or two. You can carry on.]"
        )
