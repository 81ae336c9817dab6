"""Which plans are just as good at another λ. The days are simulated in the background."""

from concurrent.futures import Future, wait
from typing import Any

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.solved import reporting_costs
from svrp_core.decision import preferences

_PATIENCE_SECONDS = 0.1
_PENDING = "ties-pending"


def ties_with(choice: Choice, best: int) -> list[int]:
    result, wanted = choice.result, choice.state.preferences
    weight = wanted.weight_for(result)
    as_solved = (best, weight, wanted.measure) == (result.recommended, result.settings.risk, "std")
    if as_solved or len(result.plans) == 1:
        return [index for index, plan in enumerate(result.plans) if plan.tie]
    costs = reporting_costs(choice.solved)
    if wait([costs], _PATIENCE_SECONDS).done:
        return preferences.ties(costs.result(), best, weight, wanted.measure)
    st.session_state[_PENDING] = True
    return []


def prepare_ties(choice: Choice) -> None:
    """Call last: the days are simulated while the user reads, and the page follows when needed."""
    if len(choice.result.plans) > 1:
        costs = reporting_costs(choice.solved)
        if st.session_state.pop(_PENDING, False):
            _rerun_when_done(costs)


@st.fragment(run_every=0.5)
def _rerun_when_done(work: Future[Any]) -> None:
    if work.done():
        st.rerun()
    st.caption("Checking which plans are just as good…")
