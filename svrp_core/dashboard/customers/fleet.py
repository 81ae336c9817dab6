"""Vehicle kinds, what they cost, and the words for units."""

from functools import partial

import streamlit as st

from svrp_core.dashboard.parts.fields import Fields, problem_fields
from svrp_core.dashboard.parts.text import showing_errors
from svrp_core.model.problem import Problem
from svrp_core.views.words import name_and_id
from svrp_core.workspace.edits import with_another_kind, with_hired_trucks, without_kind
from svrp_core.workspace.sessions import Session


def fleet_panel(session: Session, problem: Problem) -> None:
    fields = problem_fields(session, problem)
    for index, kind in enumerate(problem.fleet):
        with st.container(border=True):
            _vehicles(fields, problem, f"fleet.{index}")
            _rates(fields, problem, f"fleet.{index}")
            with st.expander("Depots, volume, reloads, break and limits", type="compact"):
                _depots_and_loads(fields, problem, f"fleet.{index}")
                _working_day(fields, problem, f"fleet.{index}")
            if len(problem.fleet) > 1 and st.button(
                "Remove this kind",
                key=f"remove-{kind.name}",
                icon=":material/delete:",
                type="tertiary",
            ):
                with showing_errors():
                    session.change_problem(partial(without_kind, name=kind.name))
                    st.rerun()
    _adding(session)
    _names(fields)


def _adding(session: Session) -> None:
    buttons = st.container(horizontal=True)
    if buttons.button("Add a kind of vehicle", icon=":material/add:"):
        session.change_problem(with_another_kind)
        st.rerun()
    why = (
        "As many as needed of your largest kind, at a higher cost a day. That cost is a guess, so "
        "put in your own. Set How many for your own vehicles, or no truck is ever hired."
    )
    if buttons.button("Add hired trucks", icon=":material/local_shipping:", help=why):
        session.change_problem(with_hired_trucks)
        st.toast("Hired trucks added. Their cost a day is a guess: put in your own.")
        st.rerun()


def _names(fields: Fields) -> None:
    name, load, volume, currency = st.columns(4)
    with name:
        fields.text("Name of this session", "name")
    with load:
        fields.text("Orders are counted in", "units.load", "Such as crates, litres or kg.")
    with volume:
        fields.text("Volume is counted in", "units.volume", "Such as m³ or pallet places.")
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
        why = (
            "A route may take longer, and is then paid as overtime. The hard limit is folded below."
        )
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


def _depots_and_loads(fields: Fields, problem: Problem, kind: str) -> None:
    depots = {depot.id: name_and_id(depot) for depot in problem.depots}
    start, end, volume, reloads = st.columns(4)
    with start:
        fields.choice("Starts and reloads at", f"{kind}.depot", {None: "The first depot"} | depots)
    with end:
        if not fields.read(f"{kind}.ends_at_last_stop"):
            fields.choice("Ends at", f"{kind}.end_depot", {None: "Where it started"} | depots)
        why = "The way home is neither driven nor paid."
        fields.toggle("Ends at the last stop", f"{kind}.ends_at_last_stop", why)
    with volume:
        why = "Counts beside the capacity. Give each stop's volume under Stops."
        label = f"Room for volume ({problem.units.volume})"
        fields.number(label, f"{kind}.volume_capacity", why, blank="Any volume")
    with reloads:
        minutes = problem.uncertainty.service.refill_minutes
        why = (
            f"With 1, a vehicle may make a second trip. A reload takes {minutes:g} minutes, "
            "like a refill; set that on Uncertainty."
        )
        fields.whole("Planned reloads, at most", f"{kind}.reloads", why)


def _working_day(fields: Fields, problem: Problem, kind: str) -> None:
    after, length, limit, driving = st.columns(4)
    with after:
        why = "One paid break, taken when the first stop or reload is done after this time at work."
        label = "Break after (minutes)"
        fields.number(label, f"{kind}.break_after", why, blank="No break", step=30)
    with length:
        no_break = fields.read(f"{kind}.break_after") is None
        fields.number("Break lasts (minutes)", f"{kind}.break_minutes", step=5, disabled=no_break)
    with limit:
        why = "No route may be planned to take longer, on usual times."
        label = "Hard limit on the shift (minutes)"
        fields.number(label, f"{kind}.route_limit", why, blank="No limit", step=30)
    with driving:
        label = f"Cost an hour driven ({problem.units.currency})"
        fields.number(label, f"{kind}.cost_per_driving_hour", "On top of the driver's pay.")
