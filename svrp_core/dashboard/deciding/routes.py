"""The Routes page's parts: the map, timelines and loads, for all days or for one."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.remembering import per_run
from svrp_core.dashboard.chosen.selection import plan_box
from svrp_core.dashboard.chosen.solved import Solved, plan_of, simulator_of
from svrp_core.dashboard.parts.maps import is_dark, map_page, show_map
from svrp_core.dashboard.parts.panels import answer, chart, table
from svrp_core.dashboard.parts.text import bullets, plain
from svrp_core.decision.exploration import PlanRef
from svrp_core.decision.replay import RouteDay, day_at_rank, replay
from svrp_core.decision.stops import RouteFigures, route_figures, traced_days
from svrp_core.simulation.traces import trace
from svrp_core.views.charts.load import routes_load, stops_load
from svrp_core.views.charts.timeline import routes_timeline, stops_timeline
from svrp_core.views.maps.drawing import plan_map
from svrp_core.views.maps.shading import day_shading, risk_shading
from svrp_core.views.palette import route_colour
from svrp_core.views.sentences.stops import (
    day_story,
    remedies,
    route_headline,
    stop_lines,
    visit_line,
    weak_spots,
)
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.tables.routes import route_rows, stop_rows, unserved_rows
from svrp_core.views.words import counted, figure_text, money

_ALL = "All routes"
_COLOURINGS = ("Route", "Lateness", "Stock-out")
_RANKS = {"Typical day": 0.5, "Worst day": 1.0}


class View(NamedTuple):
    route: int | None
    colouring: str
    day: str | None  # one of _RANKS


@dataclass(frozen=True)
class _Followed:
    """What is kept of a plan's traces, which are too large to keep."""

    routes: list[RouteFigures]
    replays: dict[str | None, list[RouteDay]]


def controls(choice: Choice) -> View:
    vehicles = [route.vehicle for route in choice.plan.routes]
    plan, route, colouring, day = st.columns([5, 3, 5, 6])
    with plan:
        plan_box(choice)
    if st.session_state.get("route") not in vehicles:
        st.session_state["route"] = _ALL
    vehicle = route.selectbox("Route", [_ALL, *vehicles], key="route")
    shown = day.segmented_control("Replay", ["Off", *_RANKS], default="Off", required=True)
    colours = colouring.segmented_control(
        "Colour stops by", _COLOURINGS, default="Route", required=True, disabled=shown != "Off"
    )
    focus = vehicles.index(vehicle) if vehicle in vehicles else None
    return View(focus, str(colours), shown if shown in _RANKS else None)


def lead(choice: Choice, view: View) -> None:
    problem, plan = choice.result.problem, choice.plan
    followed = _followed(choice.solved, choice.ref)
    if view.day:
        days = followed.replays[view.day]
        which = f"The worst of {followed.routes[0].days:,} days"
        cost = money(problem, sum(day.cost for day in days))
        answer(
            f"{which if view.day == 'Worst day' else 'A typical day'} costs {cost}",
            f"{day_story(days)} Press Play on the map to watch it.",
        )
    elif view.route is None:
        stops = counted(sum(len(route.stops) for route in plan.routes), "stop")
        answer(
            f"{choice.name}: {counted(len(plan.routes), 'vehicle')}, {stops} and "
            f"{figure_text(problem, plan, 'distance')} on average",
            weak_spots(problem, followed.routes),
        )
    else:
        route = followed.routes[view.route]
        answer(route_headline(problem, route), weak_spots(problem, [route]))


def route_map(choice: Choice, view: View) -> None:
    show_map(_map_page(choice.solved, choice.ref, view, is_dark()), height=470)


def overview(choice: Choice, view: View) -> None:
    problem, followed = choice.result.problem, _followed(choice.solved, choice.ref)
    if view.route is None:
        table(route_rows(problem, followed.routes))
        st.caption("Days with a late stop, and with a stock-out. Choose a route to see its stops.")
    else:
        day = followed.replays[view.day][view.route] if view.day else None
        table(stop_rows(problem, followed.routes[view.route], day))


def unserved(choice: Choice) -> None:
    table(unserved_rows(choice.result.problem, choice.plan), most_rows=8)
    st.markdown(bullets(remedies(choice.plan)))
    st.caption("Each is a grey “!” on the map.")


def empty_map(choice: Choice) -> None:
    """For a plan that serves nobody."""
    show_map(plan_map(choice.result.problem, choice.plan, dark=is_dark()))


def timelines(choice: Choice, view: View) -> None:
    problem, followed = choice.result.problem, _followed(choice.solved, choice.ref)
    routes, days = followed.routes, followed.replays[view.day]
    if view.route is None:
        times = routes_timeline(problem, routes, days)
        loads = partial(routes_load, problem, routes, days)
    else:
        one = (routes[view.route], route_colour(view.route), days[view.route] if days else None)
        times, loads = stops_timeline(problem, *one), partial(stops_load, problem, *one)
    charts = {"timeline": times}
    if any(route.load.high for route in routes):
        charts["load"] = loads()
    if any(route.bulkiest.high for route in routes):
        charts["volume"] = loads(volume=True)
    columns = st.columns([9, 4, 4][: len(charts)])
    for column, (key, figure) in zip(columns, charts.items(), strict=True):
        with column:
            chart(figure, key)
    note = days_note(problem, routes[0].days)
    st.caption(plain(f"Bars run from the 5% to the 95% point, with a tick at the median. {note}"))


@per_run(4)
def _followed(solved: Solved, ref: PlanRef) -> _Followed:
    simulator, result = simulator_of(solved), solved.result
    days = simulator.days(traced_days(result.problem, result.settings.days), result.seed)
    traces = trace(simulator, plan_of(solved, ref), days)
    replays: dict[str | None, list[RouteDay]] = {
        name: replay(simulator, traces, day_at_rank(traces, rank)) for name, rank in _RANKS.items()
    }
    return _Followed(route_figures(simulator, traces), replays | {None: []})


@per_run(8)
def _map_page(solved: Solved, ref: PlanRef, view: View, dark: bool) -> str:
    problem, followed = solved.result.problem, _followed(solved, ref)
    stops, days = [s for route in followed.routes for s in route.stops], followed.replays[view.day]
    details = {stop.id: "\n".join(stop_lines(problem, stop)) for stop in stops}
    details |= {visit.id: visit_line(problem, visit) for day in days for visit in day.visits}
    shading = None
    if days:
        shading = day_shading(days)
    elif view.colouring == "Lateness":
        shading = risk_shading({stop.id: stop.late for stop in stops}, "late")
    elif view.colouring == "Stock-out":
        shading = risk_shading({stop.id: stop.short for stop in stops}, "short here")
    drawn = plan_map(
        problem,
        plan_of(solved, ref),
        focus=view.route,
        shading=shading,
        details=details,
        driven=[day.legs for day in days] or None,
        dark=dark,
    )
    return map_page(drawn)
