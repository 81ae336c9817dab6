"""On the Uncertainty page: what drivers do when a day goes wrong, and the published models."""

import streamlit as st

from svrp_core.dashboard.parts.fields import Fields, problem_fields
from svrp_core.dashboard.parts.text import plain
from svrp_core.model.problem import Problem
from svrp_core.model.published import MODELS
from svrp_core.workspace.own_values import has_own_values, leave_model, use_model
from svrp_core.workspace.sessions import Session

_WHEN_SHORT = {
    "return": "Returns to the depot for more",
    "refill_when_empty": "Returns for more, and also when exactly empty",
    "refill_early": "Refills early when that is cheaper",
    "leave_short": "Leaves the order short, at a penalty",
}
_LOAD_LIMITS = {
    "expected": "Its average load fits the vehicle",
    "everyone": "Its load fits even when everyone orders",
    "none": "It is cheapest, even if overloaded",
}
_WINDOWS = {
    "soft": "May be missed, at a penalty",
    "hard": "Must hold on usual times; delays pay a penalty",
    "ignore": "Are ignored",
}
_WHEN_EARLY = {"wait": "Waits", "serve": "Serves at once, at a penalty"}
_SHAPES = {"linear": "In step with the minutes", "squared": "With the square of the minutes"}
_DEPARTURES = {"free": "When it suits the route", "opening": "When the depot opens"}


def rules_panel(session: Session, problem: Problem) -> None:
    fields = problem_fields(session, problem)
    short, late, more = st.columns(3, gap="medium")
    with short:
        _running_short(fields, problem)
    with late:
        _running_late(fields, problem)
    with more:
        fields.choice("Vehicles leave", "rules.departure", _DEPARTURES)
        fields.choice("Window penalties grow", "costs.window_shape", _SHAPES)
        fields.toggle("Returning after the depot closes is late", "costs.late_return")


def models_panel(session: Session, problem: Problem) -> None:
    st.caption(
        "For comparing with the research literature. A model sets the distributions, rules and "
        "cost rates as its paper does. Your own values are kept, to go back to."
    )
    names = list(MODELS)
    current = names.index(problem.model) if problem.model in MODELS else 0
    name = st.selectbox("Published model", names, current, width=360)
    st.markdown(plain(MODELS[name].summary))
    with st.container(horizontal=True):
        if st.button("Use this model"):
            use_model(session, name)
            st.rerun()
        back = "my own values" if has_own_values(session, problem) else "the planner's defaults"
        if problem.model and st.button(f"Back to {back}", icon=":material/undo:"):
            leave_model(session)
            st.rerun()


def _running_short(fields: Fields, problem: Problem) -> None:
    fields.choice("A driver who runs short", "rules.when_short", _WHEN_SHORT)
    if problem.rules.when_short == "leave_short":
        label = f"Penalty a unit short ({problem.units.currency})"
        fields.number(label, "costs.short_per_unit", step=5)
    if problem.rules.when_short != "leave_short" or any(kind.reloads for kind in problem.fleet):
        fields.number("Minutes to refill", "uncertainty.service.refill_minutes", step=5)
    fields.choice("Plan each route so that", "rules.load_limit", _LOAD_LIMITS)


def _running_late(fields: Fields, problem: Problem) -> None:
    money = problem.units.currency
    fields.choice("Time windows", "rules.windows", _WINDOWS)
    if problem.rules.windows != "ignore":
        fields.number(f"Penalty a minute late ({money})", "costs.late_per_minute", step=0.5)
        fields.choice("A driver who is early", "rules.when_early", _WHEN_EARLY)
        if problem.rules.when_early == "serve":
            fields.number(f"Penalty a minute early ({money})", "costs.early_per_minute", step=0.5)
