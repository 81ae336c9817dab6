"""On the Replan page: fitting changed orders into the chosen plan, and what moved."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.selection import show_cautions
from svrp_core.dashboard.customers.places import stops_panel
from svrp_core.dashboard.parts.frame import next_step
from svrp_core.dashboard.parts.job_bar import job_bar
from svrp_core.dashboard.parts.panels import answer, table
from svrp_core.dashboard.parts.text import bullets, plain, show_error
from svrp_core.dashboard.solving.solve_form import warn_of_drafts
from svrp_core.model.problem import Problem
from svrp_core.replanning.differences import changes, order_changes
from svrp_core.replanning.freedom import Freedom, Move
from svrp_core.views.sentences.changes import orders_sentence, summary
from svrp_core.views.sentences.runs import duration
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.tables.changes import change_rows
from svrp_core.views.words import figure_text, labels, money
from svrp_core.workspace.replans import Origin, origin_of, replan_seconds, start_replan
from svrp_core.workspace.sessions import Session

_FREEDOMS: dict[Move, tuple[str, str]] = {
    "none": ("Only fit in the changes", "Every stop keeps its vehicle and its order."),
    "order": ("Keep stops on their vehicles", "A route's order may change."),
    "nearby": ("Move a few stops", "Those nearest to the changes may change vehicle."),
    "all": ("Anything may move", "The best plan, but drivers may get new routes."),
}


def replan_panel(choice: Choice, problem: Problem) -> None:
    left, right = st.columns([2, 3], gap="large")
    with left:
        _form(choice, problem)
    with right, st.container(border=True):
        _status(choice, problem)
    orders = st.expander("Add, cancel or change orders", key="replan-orders", on_change="rerun")
    if orders.open:
        with orders:
            stops_panel(choice.session, problem)


def _form(choice: Choice, problem: Problem) -> None:
    move = st.radio(
        "How much may move?",
        list(_FREEDOMS),
        index=list(_FREEDOMS).index(Freedom().move),
        format_func=lambda move: _FREEDOMS[move][0],
        captions=[caption for _, caption in _FREEDOMS.values()],
        key="replan-move",
        persist_state="session",
    )
    freedom = Freedom(move=move)
    if move == "nearby":
        nearby = st.number_input(
            "At most this many stops", 1, 1000, freedom.nearby, key="replan-nearby", width=200
        )
        freedom = freedom.replace(nearby=nearby)
    session, busy = choice.session, choice.runs[0].is_active
    if st.button("Replan", type="primary", icon=":material/update:", disabled=busy):
        if not busy:  # a double click starts one
            plan = choice.plan.bare()
            start_replan(
                session, Origin(ref=choice.ref, name=choice.name, plan=plan, freedom=freedom)
            )
        st.rerun()
    locks = " It keeps to your locks." * bool(problem.locks)
    st.caption(f"The search takes {duration(replan_seconds(len(problem.customers)))}.{locks}")
    warn_of_drafts(session, problem)


def _status(choice: Choice, problem: Problem) -> None:
    session, newest = choice.session, choice.runs[0]
    if newest.is_active:
        _await_run(session, newest.id)
        return
    if newest.state in ("interrupted", "failed"):
        show_error(f"{newest.label} ended without a result. {newest.error}")
    orders = orders_sentence(order_changes(choice.result.problem, problem))
    if session.is_stale(choice.solved.run):
        answer(
            orders or "The locks, the fleet or other inputs have changed",
            f"That is since {choice.name} was made. Choose how much may move, and press Replan.",
        )
    elif origin := origin_of(session, choice.run_id):
        _what_moved(choice, origin)
    else:
        answer(
            "No order has changed yet",
            f"Add, cancel or change orders below. Replan then starts from {choice.name}, "
            "and lists what moved.",
        )


def _what_moved(choice: Choice, origin: Origin) -> None:
    problem, plan = choice.result.problem, choice.plan
    old, moved = choice.session.result(origin.ref.run), changes(origin.plan, plan, problem)
    answer(
        summary(moved),
        f"That is against {origin.name} of run {origin.ref.run}. The new plan costs "
        f"{figure_text(problem, plan, 'cost')} on average and {money(problem, plan.risk.cvar)} "
        "on a bad day.",
    )
    if choice.result.notes:
        st.warning(bullets(choice.result.notes), icon=":material/warning:")
    show_cautions(choice)
    if rows := change_rows(moved, labels(old.problem if old else problem) | labels(problem)):
        table(rows, most_rows=7)
    with st.container(horizontal=True, vertical_alignment="center"):
        next_step("Routes")
        st.button(
            "Back to the plan before",
            icon=":material/undo:",
            help="To replan it again with another choice. The orders stay as they are now.",
            on_click=choice.pick,
            args=(origin.ref,),
        )
    st.caption(plain(days_note(problem, plan.days)))


@st.fragment(run_every=0.5)
def _await_run(session: Session, run_id: int) -> None:
    if not session.active_run():
        st.rerun()
    doing = "Searching. The new plan will appear here."
    job_bar(session.job_status(run_id), doing, lambda: session.stop_run(run_id))
