"""The Stress test's closer looks: where a plan's risk lies, and whether promises are kept."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.deciding.run_comparison import pick_runs
from svrp_core.dashboard.deciding.trial import PROMISE_DAYS, Trial
from svrp_core.dashboard.parts.panels import chart, table
from svrp_core.dashboard.parts.text import plain
from svrp_core.decision.stops import traced_days
from svrp_core.decision.stress import PROMISES
from svrp_core.views.charts.robustness import robustness_chart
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
_CREDIT = (
    "Table II of C. Y. Cheong, K. C. Tan, D. K. Liu and J. X. Xu, *A Multiobjective Evolutionary "
    "Algorithm for Solving Vehicle Routing Problem with Stochastic Demand*, for their "
    "75-customer problem and one test day. GEG, GEM and AEM plan on simulated days. DET plans on "
    "averages: it promises the least and exceeds its promise the most."
)


def where_the_risk_is(choice: Choice, trial: Trial) -> None:
    problem = choice.result.problem
    routes, stops = trial.sources(choice.ref)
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
        kept = trial.promises(pick_runs(choice, "promising"))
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
        st.caption(plain(days_note(problem, PROMISE_DAYS)))
    st.markdown("**The published comparison**")
    table(published_rows())
    st.caption(_CREDIT)
