"""The Stress test's closer looks: where a plan's risk lies, and whether promises are kept."""

from functools import lru_cache

import streamlit as st

from svrp_core.dashboard.panels import chart, table
from svrp_core.dashboard.run_comparison import pick_runs
from svrp_core.dashboard.selection import Choice
from svrp_core.dashboard.solved import Solved, plan_of
from svrp_core.dashboard.stress import Trial
from svrp_core.dashboard.text import plain
from svrp_core.decision.exploration import PlanRef
from svrp_core.decision.risk_sources import RouteRisk, StopRisk, risk_sources
from svrp_core.decision.stops import traced_days
from svrp_core.decision.stress import PROMISES, Promises, keep_promises
from svrp_core.model.search_settings import Metric
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.traces import trace
from svrp_core.views.charts.robustness import ON_AVERAGES, robustness_chart
from svrp_core.views.sentences.stress import promises_sentence, sources_sentence
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.tables.stress import (
    promise_rows,
    published_rows,
    route_risk_rows,
    stop_risk_rows,
)
from svrp_core.views.words import joined

_MOST_STOPS = 10
_PROMISE_DAYS = 1000  # for the averages; the boxes show the first few
_CREDIT = (
    "Table II of C. Y. Cheong, K. C. Tan, D. K. Liu and J. X. Xu, *A Multiobjective Evolutionary "
    "Algorithm for Solving Vehicle Routing Problem with Stochastic Demand*, for their "
    "75-customer problem and one test day. GEG, GEM and AEM plan on simulated days. DET plans on "
    "averages: it promises the least and exceeds its promise the most."
)


def where_the_risk_is(choice: Choice, trial: Trial) -> None:
    problem = choice.result.problem
    routes, stops = _sources(trial, choice.ref)
    st.markdown(plain(sources_sentence(problem, routes, stops)))
    left, right = st.columns([2, 4])
    if rows := route_risk_rows(problem, routes):
        bar = st.column_config.ProgressColumn(min_value=0, max_value=1, format="percent")
        with left:
            table(rows, _MOST_STOPS, column_config={"Share": bar})
    if stops:
        with right:
            table(stop_risk_rows(problem, stops[:_MOST_STOPS]))
    note = days_note(problem, traced_days(problem, trial.days))
    st.caption(
        "Extra is the cost on the worst 5% of days, over that on all days. For a stop it counts "
        "penalties and, at nominal times, trips to refill. Arrows go from all days to bad days. "
        + plain(note)
    )


def promises_kept(choice: Choice, trial: Trial) -> None:
    problem, sentence, charts = choice.result.problem, st.container(), st.container()
    left, right = st.columns([1, 3], gap="large")
    test_days = left.slider("Test days to draw", 2, 12, 4)
    with right:
        kept = _promises(trial, tuple(pick_runs(choice, "promising").items()))
    metrics = [metric for metric in PROMISES if any(metric in one for one in kept.values())][:2]
    sentence.markdown(plain(promises_sentence(problem, kept, metrics)))
    for column, metric in zip(charts.columns(2), metrics, strict=False):
        with column:
            boxes = {name: one[metric] for name, one in kept.items() if metric in one}
            chart(robustness_chart(problem, metric, boxes, test_days), f"promised-{metric}")
    silent = [name for name, one in kept.items() if not all(metric in one for metric in metrics)]
    charts.caption(
        "Each plan is driven through a few single fresh days. A box spans one run's plans, and 0 "
        "is what the search promised for each: its own estimate or, for a plan made on averages, "
        "its figure on the average day. "
        + plain(f"{joined(silent)} promised only some of these figures.")
        * bool(silent)
    )
    if rows := promise_rows(problem, kept):
        st.markdown("**Your runs, averaged over their plans**")
        table(rows)
        st.caption(plain(days_note(problem, _PROMISE_DAYS)))
    st.markdown("**The published comparison**")
    table(published_rows())
    st.caption(_CREDIT)


@lru_cache(maxsize=4)
def _promises(
    trial: Trial, runs: tuple[tuple[str, Solved], ...]
) -> dict[str, dict[Metric, Promises]]:
    groups = {name: list(solved.result.plans) for name, solved in runs}
    if baselines := [solved.result.baseline for _, solved in runs if solved.result.baseline]:
        groups[ON_AVERAGES] = baselines
    kept = keep_promises(trial.simulator, list(groups.values()), _PROMISE_DAYS, trial.seed)
    return dict(zip(groups, kept, strict=True))


@lru_cache(maxsize=16)
def _sources(trial: Trial, ref: PlanRef) -> tuple[list[RouteRisk], list[StopRisk]]:
    simulator = trial.simulator
    days = simulator.days(traced_days(simulator.problem, trial.days), trial.seed, Purpose.STRESS)
    return risk_sources(simulator, trace(simulator, plan_of(trial.solved, ref), days))
