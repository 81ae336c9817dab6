"""What `svrp solve`, `svrp evaluate` and `svrp export` print."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from svrp_core.cli.terminal import say, say_json, say_list, say_table, tell
from svrp_core.exports.breaks import usual_breaks
from svrp_core.exports.summary import metrics_that_matter, target_lines, unserved_lines
from svrp_core.model.assumptions import assumptions, clock
from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import METRICS, Objective
from svrp_core.views.sentences.verdicts import cautions, days_note
from svrp_core.views.words import (
    LABELS,
    counted,
    figure_text,
    joined,
    number,
    plan_name,
    with_unit,
)

if TYPE_CHECKING:
    from svrp_core.fitting.backtest import BackTest

_MOST_UNSERVED = 20
_PARTS = ("depots", "customers", "fleet", "uncertainty", "costs", "rules", "locks", "travel")


def print_result(result: Result) -> None:
    problem, best = result.problem, result.best
    ending = "stopped on request after" if result.stopped else "in"
    say(
        f"{problem.name or 'Solved'}: {counted(len(result.plans), 'plan')} for "
        f"{counted(len(problem.customers), 'customer')}, {ending} {result.seconds:.1f} s and "
        f"{counted(result.iterations, 'iteration')}."
    )
    _print_front(result)
    say("", days_note(problem, best.days))
    if len(result.plans) > 1:
        say(f"The recommended plan has the least mean + {result.settings.risk:g} × spread.")
    if any(plan.tie for plan in result.plans):
        say("A tie is a plan that these days can't tell from the recommended one.")
    say_list("Notes", result.notes)
    _print_details(problem, best, f"Routes of plan {result.recommended}")


def print_plan(problem: Problem, plan: ScoredPlan, as_json: bool) -> None:
    if as_json:
        if problem.in_sample:
            tell(f"Warning: {days_note(problem, plan.days)}")
        return _print_json(problem, plan, {})
    served = len(problem.customers) - len(plan.unserved)
    say(f"{counted(len(plan.routes), 'route')} for {counted(served, 'customer')}.")
    _print_figures(problem, plan)
    say("", days_note(problem, plan.days))
    _print_details(problem, plan, "Routes")


def print_back_test(test: "BackTest", as_json: bool) -> None:
    days = test.rows()
    if as_json:
        return _print_json(test.problem, test.plan, {"real_days": days})
    say(test.summary())
    _print_figures(test.problem, test.plan)
    metrics = [metric for metric in METRICS if metric in days[0]]
    rows = [
        [str(day["day"]), number(float(day["ordered"]))]
        + [with_unit(test.problem, metric, float(day[metric])) for metric in metrics]
        for day in days
    ]
    say_table(["Day", "Ordered", *(LABELS[metric] for metric in metrics)], rows, left=[0])
    _print_details(test.problem, test.plan, "Routes")


def print_export(result: Result, index: int, file: Path) -> None:
    """The plan is named both ways, as --plan counts from 0 and the dashboard from 1."""
    problem, plan = result.problem, result.plans[index]
    tell(*(f"Warning: {line}" for line in cautions(problem, plan)))
    is_timed = problem.rules.departure == "free" or any(
        any(route.waits + route.refill_below) for route in plan.routes
    )
    if is_timed and file.suffix.lower() == ".sol":
        tell("Note: a .sol file has no departures, waits or refill levels. JSON keeps them.")
    which = ", the recommended one," if index == result.recommended else ""
    say(
        f"Wrote plan {index}{which} to {file}.",
        f"It has {counted(len(plan.routes), 'route')} and costs "
        f"{_figure(problem, plan, 'cost')} on average. "
        f'The dashboard counts from 1, and calls it "{plan_name(index)}".',
    )


def tell_differences(file: Path, made_for: Problem, problem: Problem) -> None:
    """A forgotten --model or --capacity changes every figure."""
    if made_for.model != problem.model:
        flag = f"--model {made_for.model}" if made_for.model else "no --model"
        tell(f"Note: {file} was solved with {flag}, so these figures differ from its own.")
    elif parts := [part for part in _PARTS if getattr(made_for, part) != getattr(problem, part)]:
        tell(f"Note: {file} was solved for a problem that differs in its {joined(parts)}.")


def _print_json(problem: Problem, plan: ScoredPlan, extra: dict[str, Any]) -> None:
    values = plan.model_dump(mode="json", exclude={"promised", "choosing", "tie"})
    say_json(values | {"assumed": list(assumptions(problem).values())} | extra)


def _print_front(result: Result) -> None:
    problem, columns = result.problem, _front_columns(result)
    plans = {str(index): plan for index, plan in enumerate(result.plans)}
    if result.baseline:
        plans["-"] = result.baseline
    exact = any(plan.exact_cost is not None for plan in plans.values())
    rows = [
        [name, *(_figure(problem, plan, column) for column in columns)]
        + [_exact(problem, plan)] * exact
        + [_remarks(result, plan)]
        for name, plan in plans.items()
    ]
    titles = [LABELS[column] for column in columns] + ["Exact cost"] * exact
    headings = ["Plan", *map(_on_two_lines, titles), ""]
    say_table(headings, rows, left=[len(headings) - 1])


def _front_columns(result: Result) -> list[Objective]:
    varies = any(plan.risk.std for plan in result.plans)
    usual: list[Objective] = ["std", "cvar", "vehicles"] if varies else ["vehicles"]
    if varies and "on_time" in metrics_that_matter(result.problem, result.best):
        usual.append("on_time")
    return list(dict.fromkeys(["cost", *result.settings.objectives, *usual]))


def _on_two_lines(title: str) -> str:
    spaces = [at for at, letter in enumerate(title) if letter == " "]
    middle = min(spaces, key=lambda at: abs(at - len(title) / 2), default=None)
    return title if middle is None else f"{title[:middle]}\n{title[middle + 1 :]}"


def _remarks(result: Result, plan: ScoredPlan) -> str:
    remarks = {
        "recommended": plan is result.best,
        "tie": plan.tie,
        "made on averages": plan is result.baseline,
        f"{len(plan.unserved)} unserved": plan.unserved,
        "breaks a rule": plan.broken_rules,
        "misses a target": not all(check.met for check in plan.targets),
    }
    return ", ".join(remark for remark, applies in remarks.items() if applies)


def _figure(problem: Problem, plan: ScoredPlan, objective: Objective) -> str:
    if objective in ("cost", "distance") and problem.model and not plan.metrics[objective].std:
        return number(plan.figure(objective), 2)  # to compare with published values
    return figure_text(problem, plan, objective)


def _exact(problem: Problem, plan: ScoredPlan) -> str:
    return "" if plan.exact_cost is None else with_unit(problem, "cost", plan.exact_cost, 2)


def _print_figures(problem: Problem, plan: ScoredPlan) -> None:
    risks: list[Objective] = ["std", "cvar", "worst"] if plan.risk.std else []
    names: list[Objective] = ["cost", *risks, *metrics_that_matter(problem, plan)[1:]]
    rows = [[LABELS[name], _figure(problem, plan, name)] for name in names]
    if plan.exact_cost is not None:
        rows.insert(1, ["Exact cost", _exact(problem, plan)])
    say_table(["A day", ""], rows, left=[0, 1])


def _route_line(problem: Problem, route: Route, breaks: dict[str, float]) -> str:
    steps = []
    for at, stop in enumerate(route.stops):
        if at and stop in route.reloads:
            steps.append("[reload]")
        steps.append(stop)
        if stop in breaks:
            steps.append(f"[usual break, {breaks[stop]:g} min]")
    if problem.fleet[problem.kind_of(route.vehicle)].ends_at_last_stop:
        steps.append("[ends there]")
    time = number if problem.benchmark else clock
    return f"{route.vehicle} leaves at {time(route.departure or 0)}: {', '.join(steps)}"


def _print_details(problem: Problem, plan: ScoredPlan, title: str) -> None:
    breaks = usual_breaks(problem, plan)
    routes = [_route_line(problem, route, breaks) for route in plan.routes]
    unserved = unserved_lines(problem, plan)
    if len(unserved) > _MOST_UNSERVED:
        unserved[_MOST_UNSERVED:] = [f"… and {len(unserved) - _MOST_UNSERVED:,} more."]
    say_list(title, routes)
    say_list("Not served", unserved)
    say_list("Broken rules", plan.broken_rules)
    say_list("Service targets", target_lines(problem, plan))
    assumed = [f"{text} [{setting}]" for setting, text in assumptions(problem).items()]
    say_list("Assumed (change with --settings or a flag)", assumed)
