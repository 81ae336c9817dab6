"""The Trade-offs page's parts: the answer, the λ slider, the front and its linked views."""

from typing import Any

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.solved import calm_day_cost
from svrp_core.dashboard.deciding.ties import ties_with
from svrp_core.dashboard.parts.binding import bound
from svrp_core.dashboard.parts.panels import answer, objective_box, plan_chart, run_name, table
from svrp_core.dashboard.parts.text import plain
from svrp_core.decision import preferences
from svrp_core.decision.exploration import BASELINE
from svrp_core.model.search_settings import Objective, RiskMeasure
from svrp_core.views.charts.front import front_chart
from svrp_core.views.charts.parallel import parallel_chart
from svrp_core.views.charts.reign_strip import reign_strip
from svrp_core.views.highlights import Highlights, indexed_plans
from svrp_core.views.sentences.front import choice_notes, why_one_plan
from svrp_core.views.sentences.verdicts import against_baseline
from svrp_core.views.tables.plans import front_rows
from svrp_core.views.words import LABELS, MEANINGS, costs_text, figure_text, money

_MEASURES: dict[RiskMeasure, str] = {"std": "Spread", "cvar": "Bad days", "worst": "Worst day"}
_MOST_COLUMNS = 7


def highlights(choice: Choice) -> Highlights:
    result, wanted = choice.result, choice.state.preferences
    best = preferences.recommended(result, wanted)
    allowed = preferences.within_limits(result.plans, wanted)
    ties = [index for index in ties_with(choice, best) if index in allowed]
    today = {ref.index: choice.plan_at(ref) for ref in [choice.today] if ref}
    return Highlights(best, choice.plan, choice.name, allowed, ties, today)


def lead(choice: Choice, marks: Highlights) -> None:
    plan, problem, baseline = choice.plan, choice.result.problem, choice.result.baseline
    opening = "Recommended" if choice.ref == choice.ref_to(marks.recommended) else "Your pick"
    headline = f"{opening}: {choice.name}, {costs_text(problem, plan)}"
    if baseline is None:
        explanation = "This run has no plan made on average values to compare with."
    elif choice.ref == choice.ref_to(BASELINE):
        promise = money(problem, calm_day_cost(choice.solved, choice.ref))
        explanation = f"This plan ignores uncertainty. On a calm day it costs {promise}."
    else:
        mine, other = (
            calm_day_cost(choice.solved, r) for r in (choice.ref, choice.ref_to(BASELINE))
        )
        explanation = against_baseline(problem, plan, baseline, (mine, other))
    answer(headline, explanation)


def risk_controls(choice: Choice, marks: Highlights) -> None:
    result, wanted = choice.result, choice.state.preferences
    if len(result.plans) == 1:
        st.info(why_one_plan(result))
        return
    steps, weight = preferences.weight_steps(result, wanted), float(wanted.weight_for(result))
    reigns = preferences.reigns(result, wanted, steps)
    label = "Caution (λ): 0 is cheapest on average, more is steadier"
    with st.container(gap=None):
        with bound(label, weight, lambda value: choice.prefer(weight=value)) as binding:
            st.slider(
                min_value=0.0,
                max_value=steps[-1],
                step=steps[1],
                help="The recommended plan has the least average cost + λ × risk. "
                "The strip below shows which plan wins where.",
                **binding,
            )
        st.html(reign_strip(reigns, marks.recommended))
    with bound("Risk means", wanted.measure, lambda new: choice.prefer(measure=new)) as binding:
        st.segmented_control(
            options=list(_MEASURES),
            format_func=_MEASURES.__getitem__,
            required=True,
            help=f"**Spread**: {MEANINGS['std']}  \n**Bad days**: how far the worst 5% of days "
            "(CVaR) lie above the average.  \n**Worst day**: how far the dearest day does.",
            **binding,
        )
    if notes := choice_notes(result.problem, wanted.limits, marks, len(reigns)):
        st.caption(plain(notes))


def plan_facts(choice: Choice) -> None:
    problem, plan = choice.result.problem, choice.plan
    on_time = plan.figure("on_time") < 1
    shown: list[Objective] = ["vehicles", "std", "on_time" if on_time else "distance"]
    with st.container(horizontal=True, gap="medium"):
        for objective in shown:
            value = plain(figure_text(problem, plan, objective))
            st.metric(LABELS[objective], value, help=MEANINGS[objective], width="content")


def front(choice: Choice, marks: Highlights) -> tuple[Objective, Objective]:
    """Returns the axes."""
    options, place = preferences.telling_objectives(choice.result), st.container()
    several = sum(run.has_result for run in choice.runs) > 1
    left, right, *third = st.columns(2 + several)
    for column in third:
        with column:
            _run_box(choice)
    with left:
        across = objective_box("Across", options, options[0], f"across-{choice.run_id}")
    with right:
        up = objective_box("Up", options, options[1], f"up-{choice.run_id}")
    with place:
        plan_chart(choice, front_chart(choice.result, (across, up), marks), "front")
    return across, up


def plans_table(choice: Choice, marks: Highlights) -> None:
    """Rows have buttons: a row selection would be sent back, stale, with the slider's next move."""
    indices = list(indexed_plans(choice.result))
    rows = front_rows(choice.result, preferences.telling_objectives(choice.result), marks)

    def pick() -> None:
        choice.pick(choice.ref_to(indices[st.session_state["plan-row"]["row"]]))

    columns = {name: _column(name, [row[name] for row in rows]) for name in rows[0]}
    columns["Plan"] = st.column_config.ButtonColumn(
        width=135, pinned=True, help="Click a plan to pick it.", on_click=pick, key="plan-row"
    )
    table(rows, key="plans", column_config=columns)


def parallel_lines(choice: Choice, marks: Highlights) -> None:
    options = preferences.telling_objectives(choice.result)
    objectives = st.multiselect(
        "Figures to compare. Each line is a plan: click one of its dots to pick it.",
        options,
        options[:_MOST_COLUMNS],
        format_func=LABELS.__getitem__,
        key=f"parallel-figures-{choice.run_id}",
        persist_state="page",
    )
    if objectives:
        plan_chart(choice, parallel_chart(choice.result, objectives, marks), "parallel")


def _column(name: str, values: list[Any]) -> Any:
    if isinstance(values[0], str):
        return st.column_config.TextColumn(width=125)
    largest = max(map(abs, values))
    whole = largest >= 1000 or all(value == round(value) for value in values)
    decimals = 0 if whole else 1 if largest >= 10 else 2 if largest >= 0.1 else 3
    if name.startswith("±"):
        margin = f"± %.{decimals}f"
        return st.column_config.NumberColumn("±", format=margin, help="The mean's 95% interval")
    return st.column_config.NumberColumn(format=f"%,.{decimals}f")


def _run_box(choice: Choice) -> None:
    runs = {run_name(run): run.id for run in choice.runs if run.has_result}

    def view(name: str) -> None:
        choice.change(lambda state: state.viewing(runs[name]))

    with bound("Run", run_name(choice.solved.run), view) as binding:
        st.selectbox(options=list(runs), **binding)
