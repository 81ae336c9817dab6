"""Which plan to run: cost against risk."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.selection import chosen_page, show_cautions
from svrp_core.dashboard.deciding import narrowing, tradeoffs
from svrp_core.dashboard.deciding.run_comparison import compare_runs
from svrp_core.dashboard.deciding.ties import prepare_ties
from svrp_core.dashboard.parts.frame import next_step, open_page
from svrp_core.dashboard.parts.panels import lazy_tabs
from svrp_core.dashboard.parts.text import plain
from svrp_core.views.sentences.verdicts import days_note


def layout(choice: Choice) -> None:
    marks = tradeoffs.highlights(choice)
    tradeoffs.lead(choice, marks)
    show_cautions(choice)
    left, right = st.columns([5, 6], gap="large")
    with left:
        tradeoffs.risk_controls(choice, marks)
        tradeoffs.plan_facts(choice)
        narrowing.actions(choice, marks)
        next_step("Routes")
    with right:
        axes = tradeoffs.front(choice, marks)
    lazy_tabs(
        "trade-offs-tab",
        {
            "All plans": lambda: tradeoffs.plans_table(choice, marks),
            "Side by side": lambda: tradeoffs.parallel_lines(choice, marks),
            "Limits": lambda: narrowing.limits(choice),
            "Weigh goals": lambda: narrowing.weighted_goals(choice),
            "Shortlist": lambda: narrowing.shortlist(choice),
            "Compare runs": lambda: compare_runs(choice, axes),
        },
    )
    st.caption(
        "On a calm day everything is at its average. A bad day is the average of the worst 5% of "
        f"days. {plain(days_note(choice.result.problem, choice.plan.days))}"
    )
    prepare_ties(choice)


chosen_page(open_page("Trade-offs"), layout)
