"""On the Solve page: the latest run, live or ended, and the list of all runs."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from svrp_core.dashboard.parts.frame import next_step, page_link
from svrp_core.dashboard.parts.job_bar import job_bar
from svrp_core.dashboard.parts.text import bullets, plain, show_error, showing_errors
from svrp_core.dashboard.solving.solve_form import refusal_of, start
from svrp_core.methods.registry import method_info
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.published import default_objectives
from svrp_core.model.result import Result
from svrp_core.model.search_settings import Objective
from svrp_core.views.charts.progress import Figures, progress_chart
from svrp_core.views.sentences.overview import overview
from svrp_core.views.sentences.runs import moment, outcome, stage_words
from svrp_core.views.sentences.verdicts import cautions, days_note
from svrp_core.views.words import LABELS, counted, number, with_interval, with_unit
from svrp_core.workspace.runs import Run
from svrp_core.workspace.sessions import Session
from svrp_core.workspace.warming import is_warming_up

_REFRESH_SECONDS = 0.5
_RECENT = 6
_BADGES = {
    "waiting": ":gray-badge[waiting]",
    "running": ":blue-badge[running]",
    "finished": ":green-badge[finished]",
    "stopped": ":green-badge[stopped early]",
    "cancelled": ":gray-badge[cancelled]",
    "interrupted": ":orange-badge[interrupted]",
    "failed": ":red-badge[failed]",
}


def latest_run(session: Session, problem: Problem, runs: Sequence[Run]) -> None:
    runs = [run for run in runs if run.state != "cancelled"]
    with st.container(border=True), showing_errors():
        if active := [run for run in runs if run.is_active]:
            _live(session, problem, active[0])
        elif not runs:
            _before_first_run(session, problem)
        elif result := session.result(runs[0].id):
            _finished(result, session.is_stale(runs[0]))
        else:
            _cut_short(session, problem, runs[0])


def run_list(session: Session, problem: Problem, runs: Sequence[Run]) -> None:
    if not runs:
        return
    st.subheader("Runs", anchor=False)
    blocked = any(run.is_active for run in runs) or bool(refusal_of(session, problem))
    for run in runs[:_RECENT]:
        _run_row(session, problem, run, blocked)
    if older := runs[_RECENT:]:
        with st.expander(counted(len(older), "older run")):
            for run in older:
                _run_row(session, problem, run, blocked)


def _before_first_run(session: Session, problem: Problem) -> None:
    st.subheader("Ready to plan", anchor=False)
    st.markdown(plain(overview(problem)))
    st.markdown(
        "Press **Solve**. Plans appear here as they are found, from the cheapest on average to "
        "the steadiest. The search goes on if you leave or close this page."
    )
    with st.container(horizontal=True):
        page_link("Customers", "Check the customers and the fleet")
        page_link("Uncertainty", "Change what varies")
    # Empty axes also make the browser load its chart library before the first plan needs it.
    _chart(problem, session.settings.objectives or default_objectives(problem), [])


@st.fragment(run_every=_REFRESH_SECONDS)
def _live(session: Session, problem: Problem, run: Run) -> None:
    if run not in session.runs():  # it has started or ended
        st.rerun()
    status = session.job_status(run.id)
    # The first solver compiles the default search, and a paper's method is compiled on first use.
    compiling = is_warming_up() or (run.settings.algorithm != "auto" and bool(status.progress))
    words = stage_words(status.progress, compiling, status.is_stopping)
    job_bar(status, words, lambda: session.stop_run(run.id))
    if status.progress and status.progress.front:
        _estimates(problem, run, status.progress)


def _estimates(problem: Problem, run: Run, progress: Progress) -> None:
    front = [candidate.promised for candidate in progress.front]
    wanted = run.settings.objectives or default_objectives(problem)
    objectives = [name for name in wanted if all(name in figures for figures in front)]
    bests = []
    for name in objectives:
        best = (max if name == "on_time" else min)(figures[name] for figures in front)
        bests.append(f"{LABELS[name].lower()} **{plain(with_unit(problem, name, best))}**")
    st.markdown(f"Best so far: {', '.join(bests)}.")
    _chart(problem, objectives, front)
    st.caption("These are the search's own estimates. Final figures come from fresh days.")


def _finished(result: Result, stale: bool) -> None:
    problem, objectives = result.problem, result.settings.objectives
    st.subheader(f"Found {counted(len(result.plans), 'plan')}", anchor=False)
    if stale:
        st.warning(
            "The inputs have changed since this run. Solve again, or continue it below.",
            icon=":material/history:",
        )
    st.markdown(plain(outcome(result)))
    if notes := [*cautions(problem, result.best), *result.notes]:
        st.warning(bullets(notes), icon=":material/warning:")
    next_step("Trade-offs" if len(result.plans) > 1 else "Routes")
    plans = [*result.plans, *([result.baseline] if result.baseline else [])]
    figures = [{name: plan.figure(name) for name in objectives} for plan in plans]
    baseline = figures.pop() if result.baseline else None
    _chart(problem, objectives, figures, recommended=result.recommended, baseline=baseline)
    st.caption(days_note(problem, result.best.days))


def _cut_short(session: Session, problem: Problem, run: Run) -> None:
    if run.state == "failed":
        st.subheader(f"{run.label} failed", anchor=False)
        show_error(run.error)
    else:
        st.subheader(f"{run.label} was interrupted", anchor=False)
        st.markdown(
            "Its process ended early, as when the computer is turned off or its disk is full."
        )
    progress = session.progress(run.id)
    if progress and progress.front:
        st.markdown("Its last plans were kept. Press **Continue** below to go on from them.")
        _estimates(problem, run, progress)
    elif run.state == "interrupted":
        st.markdown("It had no plan yet. Press **Solve** to start again.")


def _chart(
    problem: Problem, objectives: Sequence[Objective], front: Sequence[Figures], **marks: Any
) -> None:
    if len(objectives) > 1:
        figure = progress_chart(problem, (objectives[0], objectives[1]), front, **marks)
        st.plotly_chart(figure, key="front-so-far", config={"displayModeBar": False})


def _run_row(session: Session, problem: Problem, run: Run, blocked: bool) -> None:
    badges = _BADGES[run.state] + " :orange-badge[inputs changed]" * session.is_stale(run)
    facts = [
        moment(run.started),
        method_info(run.settings.algorithm).title,
        f"λ = {number(run.settings.risk)}",
        *([counted(run.plans, "plan")] if run.plans else []),
        *([f"recommended: {with_interval(problem, 'cost', run.cost)}"] if run.cost else []),
    ]
    with st.container(horizontal=True, vertical_alignment="center", key=f"run-{run.id}"):
        st.markdown(f"**{run.label}** {badges} {plain(' · '.join(facts))}", width="stretch")
        if run.plans and st.button(
            "Continue",
            key=f"continue-{run.id}",
            disabled=blocked,
            help="Start a new run from this one's plans, with the present inputs and settings.",
        ):
            start(session, continuing=run)
