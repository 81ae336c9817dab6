"""A plan's figures in words, for the report, the workbook and the terminal alike."""

from svrp_core.model.problem import Problem
from svrp_core.model.result import ScoredPlan, TargetCheck
from svrp_core.model.search_settings import METRICS, Metric
from svrp_core.views.words import chance, labels


def metrics_that_matter(problem: Problem, plan: ScoredPlan) -> list[Metric]:
    """Without those that this problem leaves at zero, or at 100%, whatever the plan."""
    has_windows = problem.rules.windows != "ignore" and any(
        place.window_start or place.window_end is not None for place in problem.customers
    )
    applies: dict[Metric, bool] = {
        "pay": any(kind.pay_per_hour for kind in problem.fleet),
        "window_penalty": has_windows,
        "stockouts": any(kind.can_run_short for kind in problem.fleet),
        "overtime": any(kind.shift for kind in problem.fleet),
    }
    return [
        metric
        for metric in METRICS
        if metric in plan.metrics
        and (
            has_windows if metric == "on_time" else applies.get(metric, True) or plan.figure(metric)
        )
    ]


def unserved_lines(problem: Problem, plan: ScoredPlan) -> list[str]:
    label = labels(problem)
    return [
        f"{_named(left.id, label.get(left.id))}: {left.reason.rstrip('.')}. {left.remedy}".strip()
        for left in plan.unserved
    ]


def target_lines(problem: Problem, plan: ScoredPlan) -> list[str]:
    label = labels(problem)
    return [_target_line(check, label) for check in plan.targets]


def _target_line(check: TargetCheck, label: dict[str, str]) -> str:
    if check.target == "on_time":
        wanted = f"every stop on time on at least {chance(check.wanted)} of days"
        worst = _named(check.where, label.get(check.where))
    else:
        wanted = f"no route short on more than {chance(check.wanted)} of days"
        worst = check.where
    low, high = check.ci95
    return (
        f"{'Met' if check.met else 'Missed'}: {wanted}. The worst is {worst} with "
        f"{check.share:.1%} (95% interval {low:.1%} to {high:.1%})."
    )


def _named(place_id: str, label: str | None) -> str:
    return place_id if label in (None, place_id) else f"{label} ({place_id})"
