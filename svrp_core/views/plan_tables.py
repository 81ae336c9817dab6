"""Tables of plans, routes and stops. Cells are plain text or numbers."""

from collections.abc import Sequence

from svrp_core.decision.replay import RouteDay
from svrp_core.decision.stops import RouteFigures
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import Objective
from svrp_core.views.front_chart import Highlights, indexed_plans
from svrp_core.views.stop_words import between, mishaps, moment
from svrp_core.views.verdicts import chance, has_faults, plan_name
from svrp_core.views.words import LABELS, axis_title, shown_value, with_interval, with_unit

Row = dict[str, object]


def figure_text(problem: Problem, plan: ScoredPlan, objective: Objective) -> str:
    """A mean with its interval, or a risk figure."""
    match objective:
        case "std" | "cvar" | "worst":
            return with_unit(problem, objective, plan.figure(objective))
        case _:
            return with_interval(problem, objective, plan.metrics[objective])


def front_rows(result: Result, objectives: Sequence[Objective], marks: Highlights) -> list[Row]:
    """Figures stay numbers, so that columns sort; each mean is followed by its margin."""
    plans, rows = indexed_plans(result), []
    for index, plan in plans.items():
        notes = {
            "★ recommended": index == marks.recommended,
            "○ your pick": plan is marks.chosen and index != marks.recommended,
            "just as good": index in marks.ties,
            "outside limits": index >= 0 and index not in marks.allowed,
            "misses a rule or target": has_faults(plan),
            f"{len(plan.unserved)} unserved": bool(plan.unserved),
        }
        row: Row = {"Plan": plan_name(index), "Note": ", ".join(filter(notes.get, notes))}
        for objective in objectives:
            title = axis_title(result.problem, objective)
            row[title] = shown_value(objective, plan.figure(objective))
            if any(_margin(other, objective) for other in plans.values()):
                row[f"± {title}"] = shown_value(objective, _margin(plan, objective))
        rows.append(row)
    return rows


def before_and_after(problem: Problem, before: ScoredPlan, after: ScoredPlan) -> list[Row]:
    always: list[Objective] = ["cost", "cvar", "distance"]
    others: list[Objective] = ["on_time", "stockouts", "overtime", "vehicles"]
    changed = [o for o in others if len({figure_text(problem, p, o) for p in (before, after)}) > 1]
    rows: list[Row] = []
    for objective in always + changed:
        change = after.figure(objective) - before.figure(objective)
        rows.append(
            {
                "Figure": LABELS[objective],
                "Before": figure_text(problem, before, objective),
                "After": figure_text(problem, after, objective),
                "Change": "+" * (change > 0) + with_unit(problem, objective, round(change, 5)),
            }
        )
    return rows


def route_rows(problem: Problem, routes: Sequence[RouteFigures]) -> list[Row]:
    reloads = any(route.route.reloads for route in routes)
    return [
        {
            "Vehicle": route.route.vehicle,
            "Stops": len(route.stops),
            **({"Trips": len(route.route.reloads) + 1} if reloads else {}),
            "Cost": with_interval(problem, "cost", route.cost),
            "Days late": chance(route.late),
            "Days short": chance(route.short),
        }
        for route in routes
    ]


def stop_rows(problem: Problem, route: RouteFigures, day: RouteDay | None) -> list[Row]:
    places = {place.id: place for place in problem.places}
    visits = {visit.id: visit for visit in day.visits} if day else {}
    rows, trip = [], 1
    for position, stop in enumerate(route.stops, 1):
        row: Row = {"Stop": f"{position}. {places[stop.id].label}"}
        trip += stop.id in route.route.reloads
        row |= {"Trip": trip} if route.route.reloads else {}
        if day is None:
            row["Arrives"] = between(problem, stop.arrival) if stop.arrival else "never orders"
            row |= {"Late": chance(stop.late), "Short": chance(stop.short)}
        elif visit := visits.get(stop.id):
            events = filter(None, [mishaps(visit), "then the break" * (stop.id == day.rest)])
            row |= {"Arrives": moment(problem, visit.arrival), "This day": ", ".join(events)}
        else:
            row |= {"Arrives": "", "This day": "no order"}
        rows.append(row)
    return rows


def unserved_rows(problem: Problem, plan: Plan) -> list[Row]:
    """The most important come first."""
    customers = {customer.id: customer for customer in problem.customers}
    return [
        {"Customer": customers[u.id].label, "Priority": customers[u.id].priority, "Why": u.reason}
        for u in sorted(plan.unserved, key=lambda u: -customers[u.id].priority)
    ]


def remedies(plan: Plan) -> list[str]:
    lines = (f"{u.reason[:1].upper()}{u.reason[1:]}: {u.remedy}" for u in plan.unserved if u.remedy)
    return list(dict.fromkeys(lines))


def _margin(plan: ScoredPlan, objective: Objective) -> float:
    match objective:
        case "std" | "cvar" | "worst":
            return 0
        case _:
            return plan.metrics[objective].ci95[1] - plan.metrics[objective].mean
