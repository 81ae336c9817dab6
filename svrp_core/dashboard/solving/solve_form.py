"""The choices on the Solve page, and its button."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, get_args

import streamlit as st

from svrp_core.dashboard.parts.fields import Fields, settings_fields
from svrp_core.dashboard.parts.text import bullets, plain, show_error, showing_errors
from svrp_core.formats.warnings import problem_warnings
from svrp_core.methods.registry import check_method, method_info
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.published import default_objectives
from svrp_core.model.search_settings import DEFAULT_SECONDS, OBJECTIVES, Algorithm
from svrp_core.views.sentences.runs import duration, risk_words
from svrp_core.views.words import LABELS, MEANINGS, counted
from svrp_core.workspace.drafts import unfinished_tables
from svrp_core.workspace.edits import with_fair_workloads, with_route_limit
from svrp_core.workspace.runs import Run
from svrp_core.workspace.sessions import Session

_EFFORTS = {"Quick": 8.0, "Normal": DEFAULT_SECONDS, "Thorough": 180.0}
_USUAL_RISK = 5.0  # the slider's end
_MOST_OBJECTIVES = 4


def main_choices(session: Session, problem: Problem) -> None:
    fields, settings = settings_fields(session), session.settings
    effort = next((name for name, limit in _EFFORTS.items() if limit == settings.seconds), None)
    with fields.bound("Effort", "time_limit", effort, _EFFORTS.get, widget="effort") as binding:
        st.segmented_control(
            options=list(_EFFORTS),
            format_func=lambda name: f"{name}, {duration(_EFFORTS[name])}",
            required=True,
            width="stretch",
            help="A longer search finds slightly better plans. You can stop it at any time.",
            **binding,
        )
    with fields.bound("Caution (λ)", "risk", float(settings.risk)) as binding:
        st.slider(
            min_value=0.0,
            max_value=max(_USUAL_RISK, settings.risk),
            step=0.25,
            format="%g",
            help="The recommended plan has the least average cost + λ × spread of cost. "
            "You can try other values on Trade-offs without solving again.",
            **binding,
        )
        st.caption(plain(risk_words(problem, settings.risk)))


def solve_button(session: Session, problem: Problem, runs: Sequence[Run]) -> None:
    refusal = refusal_of(session, problem)
    with st.container():
        if st.button(
            "Solve",
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
            disabled=bool(refusal) or any(run.is_active for run in runs),
        ):
            start(session)
        if refusal:
            show_error(refusal)
        warn_of_drafts(session, problem)
        if warnings := problem_warnings(problem):
            label = f"{counted(len(warnings), 'warning')} about the customers"
            st.expander(label, icon=":material/warning:").markdown(bullets(warnings))


def warn_of_drafts(session: Session, problem: Problem) -> None:
    for table in unfinished_tables(session, problem):
        st.warning(f"The {table.noun} table has unfinished edits, which won't be used.")


def refusal_of(session: Session, problem: Problem) -> str:
    """Why the chosen method can't start, or nothing."""
    settings = session.settings
    objectives = settings.objectives or default_objectives(problem)
    try:
        check_method(problem, settings.replace(objectives=objectives))
    except InputError as error:
        return str(error)
    return ""


def start(session: Session, continuing: Run | None = None) -> None:
    with showing_errors():
        if not session.active_run():  # a double click starts one
            session.start_run(session.settings, session.plans(continuing.id) if continuing else ())
        st.rerun()


def expert_choices(session: Session, problem: Problem) -> None:
    fields = settings_fields(session)
    with st.expander("Fair workloads"):
        _fair_workloads(session, problem)
    with st.expander("Objectives and service targets"):
        _objectives(fields, problem)
        why = "The least share of days on which each stop is served within its window."
        off: dict[str, Any] = {"blank": "No target", "high": 99.99, "step": 1}
        fields.percent("Every stop on time, at least", "targets.on_time", why, low=0.01, **off)
        why = "The largest share of days on which any one route runs short."
        fields.percent("Any route runs short, at most", "targets.stockout", why, low=0.01, **off)
    with st.expander("Method and limits"):
        titles = {name: method_info(name).title for name in get_args(Algorithm)}
        fields.choice("Method", "algorithm", titles)
        st.caption(plain(method_info(session.settings.algorithm).summary))
        _limits(fields)
        _parameters(session)


def _fair_workloads(session: Session, problem: Problem) -> None:
    def aim(_: str, fair: bool) -> None:
        session.change_settings(lambda settings: with_fair_workloads(settings, problem, fair))

    def limit(_: str, minutes: float | None) -> None:
        session.change_problem(lambda now: with_route_limit(now, minutes))

    is_fair = "longest_route" in (session.settings.objectives or default_objectives(problem))
    why = "Makes the longest route an objective. Trade-offs then shows what shorter days cost."
    Fields("fair", lambda _: is_fair, aim).toggle("Also find plans with more even days", "aim", why)
    limits = {kind.route_limit for kind in problem.fleet}
    shared, blank = (None, "Set by kind") if len(limits) > 1 else (limits.pop(), "No limit")
    why = "For every kind of vehicle, on usual times. Stops that don't fit are left out."
    Fields("fair", lambda _: shared, limit).number(
        "No route longer than (minutes)", "limit", why, blank=blank, step=30
    )


def _objectives(fields: Fields, problem: Problem) -> None:
    chosen = list(fields.read("objectives") or default_objectives(problem))
    with fields.bound("Trade off", "objectives", chosen) as binding:
        st.multiselect(
            options=OBJECTIVES,
            format_func=LABELS.__getitem__,
            max_selections=_MOST_OBJECTIVES,
            help="Two to four give a choice of plans; one gives the single best.\n\n"
            + "\n".join(f"- **{LABELS[name]}**: {text}" for name, text in MEANINGS.items()),
            **binding,
        )


def _limits(fields: Fields) -> None:
    left, right = st.columns(2)
    with left:
        fields.number("Time limit (s)", "time_limit", "The effort sets this.", blank="Usual")
        fields.whole("Seed", "seed", "Another seed searches differently, and draws other days.")
        fields.whole("Days to report on", "days", "More days give narrower intervals.")
    with right:
        why = "With no time limit, the same seed and cores then give the same plans."
        fields.whole("Iterations", "iterations", why, blank="No limit")
        fields.whole("Cores", "workers", blank="All")


def _parameters(session: Session) -> None:
    """A form made from the method's own description of its parameters."""
    settings = session.settings
    kind = method_info(settings.algorithm).parameters

    def write(name: str, value: Any) -> None:
        with session.editing():
            now = session.settings
            if now.algorithm == settings.algorithm:  # else another tab chose another method
                parameters = usable(now.parameters) | {name: value}
                kind.parse(parameters)
                session.save_settings(now.replace(parameters=parameters))

    def usable(parameters: dict[str, Any]) -> dict[str, Any]:
        with suppress(InputError):  # a session file may hold anything
            return kind.parse(parameters).model_dump(exclude_unset=True)
        return {}

    values = dict(kind()) | usable(settings.parameters)
    fields = Fields(f"parameters.{settings.algorithm}", values.__getitem__, write)
    columns = st.columns(2)
    for index, (name, field) in enumerate(kind.model_fields.items()):
        label = name.replace("_", " ").capitalize()
        with columns[index % 2]:
            if options := get_args(field.annotation):
                fields.choice(label, name, {o: str(o) for o in options}, field.description)
            elif field.annotation is bool:
                fields.toggle(label, name, field.description)
            elif field.annotation is int:
                fields.whole(label, name, field.description)
            else:
                fields.number(label, name, field.description, step=0.05)
