"""On the Replan page: locking parts of the chosen plan, and the list of locks."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.model.locks import Keeps
from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem
from svrp_core.replanning.locking import with_lock, without_lock
from svrp_core.replanning.naming import with_fleet_names
from svrp_core.views.sentences.changes import LOCK_TITLES, lock_stops
from svrp_core.views.words import counted, labels
from svrp_core.workspace.sessions import Session

_KINDS: dict[Keeps, tuple[str, str]] = {
    "vehicle": ("Keep stops on this vehicle", "Anywhere on its route, as when goods are loaded."),
    "start": ("Keep the route's first stops", "In their order, as when the driver has left."),
    "route": ("Keep the whole route", "No stop is added, removed or reordered."),
}


def locks_panel(choice: Choice, problem: Problem) -> None:
    left, right = st.columns([2, 3], gap="large")
    with left, showing_errors():
        _form(choice, problem)
    with right, st.container(border=True):
        _listing(choice.session, problem)


def _form(choice: Choice, problem: Problem) -> None:
    routes = {route.vehicle: route for route in with_fleet_names(problem, choice.plan).routes}
    if not routes:
        st.info("This plan has no route to lock.")
        return
    route = routes[st.selectbox("Vehicle", list(routes), key="lock-vehicle")]
    keeps = st.radio(
        "What must stay?",
        list(_KINDS),
        format_func=lambda keeps: _KINDS[keeps][0],
        captions=[caption for _, caption in _KINDS.values()],
        key="lock-keeps",
    )
    stops = _stops_to_lock(problem, route, keeps)
    if st.button("Lock", type="primary", icon=":material/lock:", disabled=not stops):
        choice.session.change_problem(lambda now: with_lock(now, route, keeps, stops))
        st.rerun()


def _stops_to_lock(problem: Problem, route: Route, keeps: Keeps) -> Sequence[str]:
    label = labels(problem)
    names = {s: f"{at}. {label[s]}" for at, s in enumerate(route.stops, 1) if s in label}
    stops, key = list(names), f"lock-{keeps}-{route.vehicle}"
    if keeps == "route" or not stops:
        return stops
    if keeps == "vehicle":
        return st.multiselect(
            "Stops", stops, format_func=names.__getitem__, key=key, placeholder="Choose stops"
        )
    last = st.selectbox("Up to and including", stops, format_func=names.__getitem__, key=key)
    return stops[: stops.index(last) + 1]


def _listing(session: Session, problem: Problem) -> None:
    locks, label = problem.locks, labels(problem)
    st.subheader(counted(len(locks), "lock") if locks else "Nothing is locked", anchor=False)
    for lock in dict.fromkeys(locks):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**{plain(lock.vehicle)}** :blue-badge[{LOCK_TITLES[lock.keeps]}]  \n"
                + plain(lock_stops(lock, label)),
                width="stretch",
            )
            if st.button("Remove", key=f"unlock-{hash(lock)}", icon=":material/lock_open:"):
                session.change_problem(partial(without_lock, lock=lock))
                st.rerun()
    if len(locks) > 1 and st.button("Remove all", key=f"unlock-{hash(locks)}"):
        session.change_problem(lambda now: now.replace(locks=()))
        st.rerun()
    st.caption("Solve and Replan both keep to the locks. Departure times may still change.")
