"""Ways to narrow the choice: limits, weighted goals, a shortlist and a closer search."""

from functools import partial

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.solved import choosing_figures
from svrp_core.dashboard.parts.binding import bound
from svrp_core.dashboard.parts.panels import table
from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.decision import preferences
from svrp_core.decision.exploration import LONGEST_NAME, PlanRef
from svrp_core.model.search_settings import Objective
from svrp_core.views.highlights import Highlights
from svrp_core.views.words import (
    LABELS,
    MEANINGS,
    axis_title,
    costs_text,
    figure_text,
    limit_side,
    number,
    plan_name,
    shown_value,
)

_PER_ROW = 4
_RANKED = 5


def actions(choice: Choice, marks: Highlights) -> None:
    with st.container(horizontal=True):
        shortlist_button(choice)
        searching = any(run.is_active for run in choice.runs)
        search = st.button(
            "Search more around this plan",
            icon=":material/travel_explore:",
            disabled=searching,
            help="Starts a run from these plans that spends its time near this one.",
        )
        if choice.ref != choice.ref_to(marks.recommended):
            label = f"Back to {plan_name(marks.recommended)}"
            st.button(label, icon=":material/star:", on_click=choice.prefer, type="tertiary")
    if search:
        with showing_errors():
            settings = preferences.closer_search(choice.result, choice.state.preferences)
            start = [plan.bare() for plan in (*choice.result.plans, choice.plan)]
            choice.session.start_run(settings, start=start, focus=choice.plan.bare())
            st.rerun()


def shortlist_button(choice: Choice) -> None:
    listed = any(entry.ref == choice.ref for entry in choice.state.shortlist)
    with (
        st.popover("Rename" if listed else "Shortlist", icon=":material/bookmark_add:"),
        st.form("shortlist", border=False),
    ):
        suggestion = choice.name if listed else f"{choice.name} of run {choice.run_id}"
        name = st.text_input("Name", suggestion, max_chars=LONGEST_NAME)
        if st.form_submit_button("Save to the shortlist", type="primary"):
            with showing_errors():
                choice.change(lambda state: state.shortlisting(choice.ref, name))
                st.rerun()


def shortlist(choice: Choice) -> None:
    options = choice.options()
    entries = [entry for entry in choice.state.shortlist if entry.ref in options]
    if not entries:
        st.info("Nothing here yet. Pick a plan and press Shortlist, and the Stress test shows it.")

    def drop(ref: PlanRef) -> None:
        choice.change(lambda state: state.dropping(ref))

    for entry in entries:
        plan, problem = choice.plan_at(entry.ref), choice.result.problem
        about = f"run {entry.ref.run}, {costs_text(problem, plan)}"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(entry.name)}** · {plain(about)}", width="stretch")
            picked, ref, key = entry.ref == choice.ref, (entry.ref,), hash(entry.ref)
            st.button("Pick", key=f"pick-{key}", disabled=picked, on_click=choice.pick, args=ref)
            st.button("Remove", key=f"drop-{key}", on_click=drop, args=ref)


def limits(choice: Choice) -> None:
    result, current = choice.result, choice.state.preferences.limits
    st.caption("Only plans within all limits are recommended. Empty fields show the plans' range.")

    def save(objective: Objective, shown: float | None) -> None:
        limit = None if shown is None else shown / shown_value(objective, 1)
        choice.change(lambda state: state.limiting(objective, limit))

    objectives = list(dict.fromkeys([*preferences.telling_objectives(result), *current]))
    columns = st.columns(_PER_ROW)
    for at, objective in enumerate(objectives):
        label = f"{axis_title(result.problem, objective)}, {limit_side(objective)}"
        values = [shown_value(objective, plan.figure(objective)) for plan in result.plans]
        span = " to ".join(dict.fromkeys([number(min(values)), number(max(values))]))
        limit = current.get(objective)
        shown = None if limit is None else round(shown_value(objective, limit), 9)
        with columns[at % _PER_ROW], bound(label, shown, partial(save, objective)) as binding:
            st.number_input(value=None, step=1.0, format="%g", placeholder=span, **binding)


def weighted_goals(choice: Choice) -> None:
    result = choice.result
    options = preferences.telling_objectives(result)
    left, right = st.columns([2, 3], gap="large")
    with left:
        goals = st.multiselect(
            "Goals",
            options,
            result.settings.objectives,
            format_func=LABELS.__getitem__,
            key=f"goals-{choice.run_id}",
            persist_state="session",
        )
        weights = {goal: float(_weight_slider(goal)) for goal in goals}
    if not any(weights.values()):
        right.info("Choose a goal and give it a weight above 0.")
        return
    indices = preferences.contenders(result.plans, choice.state.preferences)
    with right, st.spinner("Ranking the plans"):
        figures = choosing_figures(choice.solved)
    scores = preferences.closeness([figures[index] for index in indices], weights)
    ranked = sorted(zip(indices, scores.tolist(), strict=True), key=lambda pair: -pair[1])
    best = ranked[0][0]
    rows = [
        {"Plan": plan_name(index), "Closeness": score}
        | {LABELS[goal]: figure_text(result.problem, result.plans[index], goal) for goal in goals}
        for index, score in ranked[:_RANKED]
    ]
    with right:
        st.markdown(f"**{plan_name(best)} comes closest to the best on all these goals.**")
        bar = st.column_config.ProgressColumn(min_value=0, max_value=1, format="%.2f")
        table(rows, column_config={"Closeness": bar})
        st.caption("By TOPSIS: 1 is the best on every goal at once, and 0 the worst on every one.")
        st.button(f"Pick {plan_name(best)}", on_click=choice.pick, args=(choice.ref_to(best),))


def _weight_slider(goal: Objective) -> int:
    label, key = f"Weight of {LABELS[goal].lower()}", f"weight-{goal}"
    return int(st.slider(label, 0, 10, 5, key=key, help=MEANINGS[goal], persist_state="session"))
