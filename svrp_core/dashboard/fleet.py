"""Vehicle kinds, what they cost, and the words for units."""

import streamlit as st

from svrp_core.dashboard.fields import Fields, problem_fields
from svrp_core.model.problem import Problem
from svrp_core.workspace.edits import with_another_kind, without_kind
from svrp_core.workspace.sessions import Session


def fleet_panel(session: Session, problem: Problem) -> None:
    fields = problem_fields(session, problem)
    for index, kind in enumerate(problem.fleet):
        with st.container(border=True):
            _vehicles(fields, problem, f"fleet.{index}")
            _rates(fields, problem, f"fleet.{index}")
            with st.expander("Depots and limits", type="compact"):
                _depots_and_limits(fields, problem, f"fleet.{index}")
            if len(problem.fleet) > 1 and st.button(
                "Remove this kind", key=f"remove-{index}", icon=":material/delete:", type="tertiary"
            ):
                session.save_problem(without_kind(problem, kind.name))
                st.rerun()
    if st.button("Add a kind of vehicle", icon=":material/add:"):
        session.save_problem(with_another_kind(problem))
        st.rerun()
    name, load, currency = st.columns([2, 1, 1])
    with name:
        fields.text("Name of this session", "name")
    with load:
        fields.text("Orders are counted in", "units.load", "Such as crates, litres or kg.")
    with currency:
        fields.text("Currency", "units.currency", "Only a label: no amount is converted.")


def _vehicles(fields: Fields, problem: Problem, kind: str) -> None:
    name, count, capacity, shift = st.columns(4)
    with name:
        fields.text("Kind of vehicle", f"{kind}.name")
    with count:
        fields.whole("How many", f"{kind}.count", blank="As many as needed")
    with capacity:
        fields.number(f"Capacity ({problem.units.load})", f"{kind}.capacity", blank="Any load")
    with shift:
        why = "Overtime begins after this."
        fields.number("Shift (minutes)", f"{kind}.shift", why, blank="No overtime", step=30)


def _rates(fields: Fields, problem: Problem, kind: str) -> None:
    money, distance = problem.units.currency, "km" if problem.on_globe else "unit driven"
    vehicle, driven, pay, overtime = st.columns(4)
    with vehicle:
        why = "For each vehicle that is used."
        fields.number(f"Cost a day ({money})", f"{kind}.cost_per_vehicle", why, step=5)
    with driven:
        fields.number(f"Cost a {distance} ({money})", f"{kind}.cost_per_km", step=0.05)
    with pay:
        why = "From departure to return, within the shift."
        fields.number(f"Pay an hour ({money})", f"{kind}.pay_per_hour", why)
    with overtime:
        why = "Replaces the pay after the shift."
        fields.number(f"Overtime an hour ({money})", f"{kind}.overtime_per_hour", why)


def _depots_and_limits(fields: Fields, problem: Problem, kind: str) -> None:
    depots = {depot.id: f"{depot.label} ({depot.id})" for depot in problem.depots}
    start, end, limit, driving = st.columns(4)
    with start:
        fields.choice("Starts and refills at", f"{kind}.depot", {None: "The first depot"} | depots)
    with end:
        fields.choice("Ends at", f"{kind}.end_depot", {None: "Where it started"} | depots)
    with limit:
        why = "No route may be planned to take longer, on usual times."
        label = "Longest route (minutes)"
        fields.number(label, f"{kind}.route_limit", why, blank="No limit", step=30)
    with driving:
        label = f"Cost an hour driven ({problem.units.currency})"
        fields.number(label, f"{kind}.cost_per_driving_hour", "On top of the driver's pay.")
