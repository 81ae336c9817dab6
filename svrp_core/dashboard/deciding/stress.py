"""The Stress test page's parts: the what-ifs, the answer and the plans' costs on fresh days."""

from dataclasses import replace
from typing import Any, get_args

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.deciding.trial import MOST_COMPARED, Trial
from svrp_core.dashboard.parts.panels import answer, chart, table
from svrp_core.dashboard.parts.text import plain
from svrp_core.decision.exploration import BASELINE, PlanRef
from svrp_core.decision.shocks import CALM, OtherLegs, OtherOrders, Shock, can_swap_legs
from svrp_core.decision.stops import traced_days
from svrp_core.decision.stress import usual_budget
from svrp_core.model.search_settings import DEFAULT_DAYS
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.views import palette
from svrp_core.views.charts.cost_boxes import cost_boxes
from svrp_core.views.charts.exceedance import exceedance_chart
from svrp_core.views.sentences.stress import budget_sentence, headline, shock_sentence
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.tables.stress import cost_rows, difference_rows
from svrp_core.views.words import axis_title, number

_DRAW = "stress-draw"
_AS_PLANNED = "as planned"
_DAY_COUNTS = (1_000, 2_000, 5_000, 10_000, 20_000, 50_000)
_SLIDERS = {
    "demand": ("More demand", -50, 100, "Every order is this much larger."),
    "spread": ("More spread", -50, 200, "Orders, driving and service vary this much more."),
    "traffic": ("Slower traffic", -50, 100, "Every leg takes this much longer."),
    "cancellations": ("More cancellations", 0, 90, "This share of the orders falls away."),
}


def trial_controls(choice: Choice) -> Trial:
    problem = choice.result.problem
    with st.popover("What if…", icon=":material/thunderstorm:"):
        left, right = st.columns(2, gap="medium")
        with left:
            shares = {name: _shock_slider(name) for name in _SLIDERS}
        with right:
            orders = _distribution_box("Order sizes are", get_args(OtherOrders), True)
            swaps = can_swap_legs(problem.uncertainty.travel)
            legs = _distribution_box("Driving times are", get_args(OtherLegs), swaps)
            usual = max(n for n in _DAY_COUNTS if n <= traced_days(problem, DEFAULT_DAYS))
            days = st.selectbox(
                "Days to simulate", _DAY_COUNTS, _DAY_COUNTS.index(usual), "{:,}".format
            )
            st.button("Back to as planned", on_click=_calm)
    draw = st.session_state.setdefault(_DRAW, 0)
    new_days = {_DRAW: draw + 1}
    st.button(
        "Draw new days",
        icon=":material/casino:",
        on_click=lambda: st.session_state.update(new_days),
    )
    factors = {name: share + (name != "cancellations") for name, share in shares.items()}
    shock = Shock.parse(factors | {"orders": orders, "legs": legs})
    return Trial(choice.solved, shock, days, choice.result.seed + draw)


def budget_box(choice: Choice, trial: Trial) -> float:
    first_draw = Trial(trial.solved, CALM, trial.days, choice.result.seed)
    usual = usual_budget(first_draw.outcome(choice, choice.ref).cost)
    budget = st.number_input(
        plain(axis_title(choice.result.problem, "cost", "Budget for a day")),
        min_value=0.0,
        value=None,
        step=10.0,
        format="%g",
        placeholder=f"{number(usual)} (assumed)",
        key="budget",
        persist_state="session",
        width=190,
    )
    return usual if budget is None else budget


def lead(choice: Choice, trial: Trial, budget: float) -> None:
    problem, costs = choice.result.problem, trial.outcome(choice, choice.ref).cost
    parts = [budget_sentence(problem, costs, budget)]
    if trial.shock != CALM:
        planned = replace(trial, shock=CALM).outcome(choice, choice.ref).cost
        parts.insert(0, shock_sentence(problem, trial.shock, costs, planned))
    else:
        parts.append("These are new days, so figures differ a little from the other pages'.")
    answer(headline(problem, choice.name, costs), " ".join(parts))


def compared_plans(choice: Choice) -> dict[str, PlanRef]:
    """The chosen plan first. Only plans for the same problem can meet the same days."""
    runs = {run.id for run in choice.comparable_runs}
    options = {name: ref for ref, name in choice.options().items() if ref.run in runs}
    own = next(name for name, ref in options.items() if ref == choice.ref)
    listed = [entry.ref for entry in choice.state.shortlist]
    ends = [] if listed else [choice.ref_to(0), choice.ref_to(len(choice.result.plans) - 1)]
    others = [name for name in options if name != own]
    references = (choice.ref_to(BASELINE), choice.today)
    usual = [name for name in others if options[name] in (*listed, *ends, *references)]
    names = st.multiselect(
        "Compare with",
        others,
        usual[:MOST_COMPARED],
        max_selections=MOST_COMPARED,
        key=f"compared-{choice.run_id}-{own}-{usual}",
        persist_state="page",
        help="At first: your shortlist, the plan in use today and the plan made on average values.",
    )
    if left_out := [entry.name for entry in choice.state.shortlist if entry.ref.run not in runs]:
        st.caption(plain(f"Made for other inputs, and so left out: {', '.join(left_out)}."))
    return {name: options[name] for name in (own, *names)}


def cost_of_a_day(choice: Choice, trial: Trial, budget: float) -> None:
    problem, charts, plans = choice.result.problem, st.container(), compared_plans(choice)
    outcomes = {name: trial.outcome(choice, ref) for name, ref in plans.items()}
    costs = {name: outcome.cost for name, outcome in outcomes.items()}
    colours = [
        palette.BASELINE if ref == choice.ref_to(BASELINE) else palette.route_colour(at)
        for at, ref in enumerate(plans.values())
    ]
    left, right = charts.columns(2)
    with left:
        chart(cost_boxes(problem, costs, colours, budget), "cost-boxes")
        st.caption("A box holds half of the days, and its whiskers 9 days in 10.")
    with right:
        chart(exceedance_chart(problem, costs, colours, budget), "exceedance")
        st.caption("For any amount, the share of days that cost more. Lower is safer.")
    table(cost_rows(problem, outcomes, budget))
    _differences(choice, costs)
    note = days_note(problem, trial.days)
    st.caption(plain(f"A bad day is the average of the worst 5% of days (CVaR). {note}"))


def _differences(choice: Choice, costs: dict[str, Doubles]) -> None:
    if len(costs) > 1:
        st.markdown(f"**Against {plain(next(iter(costs)))}, day by day**")
        table(difference_rows(choice.result.problem, costs))


def _shock_slider(name: str) -> float:
    label, low, high, meaning = _SLIDERS[name]
    key = f"shock-{name}"
    st.session_state[key] = st.session_state.get(key, 0)  # or it would mount at its lowest
    options: dict[str, Any] = {"step": 5, "format": "%+d%%", "persist_state": "session"}
    return float(st.slider(label, low, high, key=key, help=meaning, **options)) / 100


def _distribution_box(label: str, names: tuple[str, ...], possible: bool) -> str | None:
    name = st.selectbox(
        label,
        [_AS_PLANNED, *names],
        key=f"shock-{label}",
        disabled=not possible,
        persist_state="session",
        help="Another distribution with the same mean and spread. A Poisson spread follows from "
        "its mean, a normal or uniform order is cut at 0, and what is fixed stays fixed.",
    )
    return name if possible and name != _AS_PLANNED else None


def _calm() -> None:
    for key, value in st.session_state.items():
        if str(key).startswith("shock-"):
            st.session_state[key] = _AS_PLANNED if isinstance(value, str) else 0
