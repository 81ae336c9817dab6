"""Moving a stop by hand, with the new figures beside the old."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.solved import simulator_of
from svrp_core.dashboard.deciding.narrowing import shortlist_button
from svrp_core.dashboard.parts.maps import on_stop_click
from svrp_core.dashboard.parts.panels import table
from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.decision.editing import Move, move_stop, nearest_routes, spare_vehicles
from svrp_core.decision.lock_checks import broken_locks
from svrp_core.views.sentences.stops import broken_lock_line, lock_lines
from svrp_core.views.tables.plans import before_and_after
from svrp_core.views.words import labels, name_and_id

TABS, TAB = "routes-tab", "Move a stop"
_STOP = "stop-to-move"
_BEST = "Wherever costs least"


def follow_map_clicks(choice: Choice) -> None:
    """A click on a stop opens the panel with that stop."""

    def open_panel(stop: str) -> None:
        for customer in choice.result.problem.customers:
            if customer.id == stop:
                st.session_state[_STOP], st.session_state[TABS] = name_and_id(customer), TAB

    on_stop_click(open_panel)


def move_panel(choice: Choice) -> None:
    plan, problem = choice.plan, choice.result.problem
    stops = {name_and_id(customer): customer.id for customer in problem.customers}
    if st.session_state.get(_STOP) not in stops:
        st.session_state[_STOP] = next(iter(stops))
    stop = stops[st.selectbox("Stop (or click one on the map)", list(stops), key=_STOP)]
    if lock := lock_lines(problem).get(stop):
        st.caption(f":material/lock: {plain(lock)}")
    simulator = simulator_of(choice.solved)
    routes = {route.vehicle: route.stops for route in nearest_routes(simulator, plan, stop)}
    targets = {name + " (its own)" * (stop in served): name for name, served in routes.items()}
    targets |= {f"{vehicle} (new)": vehicle for vehicle in spare_vehicles(problem, plan)}
    left, right = st.columns([2, 3])
    vehicle = targets[left.selectbox("To route", list(targets), help="The nearest come first.")]
    label, others = labels(problem), [other for other in routes.get(vehicle, ()) if other != stop]
    places = ["1. First", *(f"{at}. After {label[other]}" for at, other in enumerate(others, 2))]
    place = right.selectbox("Place", [_BEST, *places])
    if _buttons(choice):
        with showing_errors():
            position = None if place == _BEST else places.index(place)
            move = move_stop(simulator, plan, stop, vehicle, position, choice.result.seed)
            _set_moves(choice, (*choice.ref.moves, move))
            st.rerun()
    if choice.ref.moves:
        _effect(choice)


def _buttons(choice: Choice) -> bool:
    moves = choice.ref.moves
    with st.container(horizontal=True):
        pressed = st.button("Move", type="primary")
        st.button("Undo", disabled=not moves, on_click=_set_moves, args=(choice, moves[:-1]))
        if len(moves) > 1:
            st.button("Undo all", on_click=_set_moves, args=(choice, ()))
        if moves:
            shortlist_button(choice)
    return pressed


def _effect(choice: Choice) -> None:
    problem, last, original = choice.result.problem, choice.ref.moves[-1], choice.ref.original
    if broken := broken_locks(problem, choice.plan):
        lines = "  \n".join(plain(broken_lock_line(problem, lock)) for lock in broken)
        st.warning(lines, icon=":material/lock_open:")
    table(before_and_after(problem, choice.plan_at(original), choice.plan))
    moved = f"{labels(problem)[last.stop]} is now stop {last.position + 1} of {last.vehicle}."
    st.caption(plain(f"{moved} Before is {choice.name_of(original)}, on the same days."))


def _set_moves(choice: Choice, moves: tuple[Move, ...]) -> None:
    choice.change(lambda state: state.editing(choice.ref, moves))
