"""What every page about the chosen plan has: the box to choose another, and the notices."""

from collections.abc import Callable

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice, chosen_plan
from svrp_core.dashboard.parts.binding import bound
from svrp_core.dashboard.parts.frame import page_link
from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.views.sentences.runs import queue_words
from svrp_core.views.sentences.verdicts import cautions
from svrp_core.views.words import money
from svrp_core.workspace.sessions import Session


@st.fragment
def chosen_page(session: Session, layout: Callable[[Choice], None]) -> None:
    """A page about the chosen plan. Its widgets rerun it without the frame."""
    with showing_errors():
        with st.container():  # so that a notice that comes or goes doesn't redraw what is below
            choice = choice_with_notices(session)
        if choice:
            layout(choice)


def plan_picker(session: Session) -> Choice | None:
    """The chosen plan, under a box to choose another and all that must be said about it."""
    if choice := choice_with_notices(session):
        with st.container(width=320):
            plan_box(choice)
        show_cautions(choice)
    return choice


def choice_with_notices(session: Session) -> Choice | None:
    """Says so when there is no plan yet, a run is going, or the inputs have changed."""
    choice = chosen_plan(session)
    runs = choice.runs if choice else session.runs()
    if going := [run.id for run in runs if run.is_active]:
        _await_run(session, going[0])
    elif choice is None and session.problem is None:
        st.info("There are no customers yet. Load your own, or start from a sample.")
        page_link("Home", "Start a session", "arrow_forward")
    elif choice is None:
        st.info("There are no plans yet. Find some on the Solve page, and they appear here.")
        page_link("Solve", "Find plans", "arrow_forward")
    elif not runs[0].has_result and runs[0].state != "cancelled":
        st.warning(f"{runs[0].label} ended without a result. The Solve page says why.")
    if choice and session.is_stale(choice.solved.run):
        st.warning(
            f"The inputs have changed since {choice.solved.run.label}. Its plans and figures are "
            "for the inputs as they were. Solve again to bring them up to date.",
            icon=":material/history:",
        )
    return choice


def plan_box(choice: Choice) -> None:
    refs, problem = {}, choice.result.problem
    for ref, name in choice.options().items():
        cost = "" if ref.moves else f" · {money(problem, choice.plan_at(ref).risk.mean)}"
        refs[name + cost] = ref
    current = next(label for label, ref in refs.items() if ref == choice.ref)
    with bound("Plan", current, lambda label: choice.pick(refs.get(label, choice.ref))) as binding:
        st.selectbox(options=list(refs), **binding)


def show_cautions(choice: Choice) -> None:
    place = st.container()
    if lines := cautions(choice.result.problem, choice.plan):
        place.warning("  \n".join(map(plain, lines)), icon=":material/warning:")


@st.fragment(run_every=1)
def _await_run(session: Session, run_id: int) -> None:
    if not any(run.id == run_id and run.is_active for run in session.runs()):
        st.rerun()
    status = session.job_status(run_id)
    done = f" ({status.progress.share:.0%} done)" if status.progress else ""
    doing = f"Run {run_id} is still searching{done}."
    if status.place:
        doing = f"Run {run_id}. {queue_words(status.place)}"
    st.info(f"{doing} Its plans will appear here.", icon="spinner")
