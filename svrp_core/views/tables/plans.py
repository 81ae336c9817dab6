"""Tables that set plans side by side."""

from collections.abc import Sequence

from svrp_core.model.problem import Problem
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import Objective
from svrp_core.replanning.fleet_size import FleetStudy
from svrp_core.views.highlights import Highlights, indexed_plans
from svrp_core.views.sentences.verdicts import has_faults
from svrp_core.views.tables import Row
from svrp_core.views.words import (
    LABELS,
    axis_title,
    figure_text,
    plan_name,
    shown_value,
    with_interval,
    with_unit,
)

_AGAINST_TODAY: tuple[Objective, ...] = (
    "cost",
    "cvar",
    "vehicles",
    "distance",
    "on_time",
    "stockouts",
)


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


def _margin(plan: ScoredPlan, objective: Objective) -> float:
    match objective:
        case "std" | "cvar" | "worst":
            return 0
        case _:
            return plan.metrics[objective].ci95[1] - plan.metrics[objective].mean


def today_rows(problem: Problem, today: ScoredPlan, ours: ScoredPlan, name: str) -> list[Row]:
    return [
        {
            "Figure": LABELS[objective],
            "In use today": figure_text(problem, today, objective),
            f"Ours: {name}": figure_text(problem, ours, objective),
        }
        for objective in _AGAINST_TODAY
    ]


def size_rows(problem: Problem, study: FleetStudy) -> list[Row]:
    return [
        {
            "Available": size.offered,
            "Used": size.used,
            "Left out": len(size.plan.unserved),
            LABELS["cost"]: figure_text(problem, size.plan, "cost"),
            LABELS["cvar"]: with_interval(problem, "cost", size.bad_day),
            **{LABELS[o]: figure_text(problem, size.plan, o) for o in ("on_time", "stockouts")},
        }
        for size in study.sizes
    ]
