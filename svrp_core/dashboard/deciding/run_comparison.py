"""Runs on the same problem, overlaid and measured."""

from collections.abc import Sequence

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.remembering import per_run
from svrp_core.dashboard.chosen.solved import Solved, simulator_of, solved_run
from svrp_core.dashboard.parts.panels import chart, run_name, table
from svrp_core.dashboard.parts.text import plain
from svrp_core.decision.comparing import Comparison, Front, rescored
from svrp_core.decision.stops import traced_days
from svrp_core.model.result import Result
from svrp_core.model.search_settings import DEFAULT_DAYS, Objective
from svrp_core.views.charts.convergence import convergence_chart
from svrp_core.views.charts.overlay import overlay_chart
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.words import LABELS, joined

_USUAL_RUNS = 4
_MEANINGS = (
    "**Hypervolume** (S metric): how much of the ground that all these runs gain together this "
    "one gains alone; more is better. **Error ratio**: the share of its plans that some plan "
    "beats on every goal; less is better. **Covers** (C metric): the share of the other run's "
    "plans that this run matches or beats."
)


def pick_runs(choice: Choice, key: str) -> dict[str, Solved]:
    """Any runs on the chosen plan's problem, oldest first."""
    runs = {run_name(run): run for run in choice.comparable_runs}
    usual = list(dict.fromkeys([run_name(choice.solved.run), *runs]))[:_USUAL_RUNS]
    names = usual
    if len(runs) > 1:
        names = st.multiselect("Runs", list(runs), usual, key=f"{key}-{list(runs)}")
    return {
        name: solved_run(choice.session, runs[name]) for name in reversed(runs) if name in names
    }


def compare_runs(choice: Choice, axes: Sequence[Objective]) -> None:
    if len(choice.comparable_runs) == 1:
        st.caption(
            "Solve again with another method, effort or seed, and its plans appear here too."
        )
    if not (runs := pick_runs(choice, "overlaid")):
        return
    problem = choice.result.problem
    days = traced_days(problem, DEFAULT_DAYS)
    with st.spinner("Scoring every plan on the same fresh days"):
        fronts = {name: _rescored(solved, days) for name, solved in runs.items()}
    own = choice.result.settings.objectives
    objectives = list(own if len(own) > 2 and set(axes) <= set(own) else dict.fromkeys(axes))
    comparison = Comparison(list(fronts.values()), objectives)
    left, right = st.columns(2)
    with left:
        st.markdown("**The runs' plans, on the axes chosen above**")
        chart(overlay_chart(problem, fronts, axes), "overlay")
    with right:
        _convergence(comparison, {name: run.result for name, run in runs.items()}, objectives)
    _indicators(comparison, runs)
    goals = joined([LABELS[objective].lower() for objective in objectives])
    note = days_note(problem, days, intervals=False)
    st.caption(f"Measured on {goals}. {_MEANINGS} {plain(note)}")


def _convergence(
    comparison: Comparison, results: dict[str, Result], objectives: Sequence[Objective]
) -> None:
    st.markdown("**Progress, by each search's own estimates**")
    place = st.container()
    objective = st.segmented_control(
        "Progress of",
        ["volume", *objectives],
        default="volume",
        format_func=lambda name: LABELS.get(name, "Hypervolume"),
        required=True,
        label_visibility="collapsed",
    )
    traced = next((o for o in objectives if o == objective), None)
    traces = {name: comparison.convergence(result, traced) for name, result in results.items()}
    if any(traces.values()):
        with place:
            problem = next(iter(results.values())).problem
            chart(convergence_chart(problem, traces, traced), "progress")
    if blank := [name for name, points in traces.items() if not points]:
        st.caption(plain(f"{joined(blank)} kept no estimate of this while searching."))


def _indicators(comparison: Comparison, runs: dict[str, Solved]) -> None:
    rows = []
    for (name, solved), standing in zip(runs.items(), comparison.standings(), strict=True):
        row: dict[str, object] = {
            "Run": name,
            "Plans": len(solved.result.plans),
            "Seconds": round(solved.result.seconds, 1),
            "Hypervolume": f"{standing.hypervolume:.1%}",
            "Error ratio": f"{standing.error_ratio:.0%}",
        }
        for other, share in zip(runs.values(), standing.covers, strict=True):
            row[f"Covers run {other.run_id}"] = "–" if other is solved else f"{share:.0%}"
        rows.append(row)
    table(rows)


@per_run(1)
def _rescored(solved: Solved, days: int) -> Front:
    """The seed is the same for every run, and so are the days."""
    return rescored(simulator_of(solved), solved.result.plans, days, seed=0)
