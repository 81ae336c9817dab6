"""Runs and their settings in words. They hold users' text, so escape them."""

from datetime import datetime

from svrp_core.model.problem import Problem
from svrp_core.model.progress import Progress
from svrp_core.model.result import Result
from svrp_core.views.words import counted, money, number, with_interval

_BALANCED, _CAUTIOUS = 1.5, 3


def duration(seconds: float) -> str:
    return f"{number(seconds / 60)} min" if seconds >= 120 else f"{number(seconds)} s"


def moment(timestamp: float) -> str:
    return f"{datetime.fromtimestamp(timestamp):%d %b %H:%M}"


def risk_words(problem: Problem, weight: float) -> str:
    if not weight:
        return "Cheapest on average, however much the days differ."
    mood = "Balanced" if weight <= _BALANCED else "Cautious"
    mood = "Very cautious" if weight >= _CAUTIOUS else mood
    price, gain = money(problem, 10 * weight), money(problem, 10)
    return f"{mood}: pay up to {price} more on average to cut the day-to-day spread by {gain}."


def queue_words(place: int) -> str:
    turn = "next" if place == 1 else f"number {place}"
    return f"Waiting for free cores: {turn} in the queue. It starts by itself."


def stage_words(progress: Progress | None, compiling: bool, stopping: bool) -> str:
    if progress is None or progress.stage == "compiling":
        doing = "Starting the solver"
        if compiling:
            doing = "Compiling the solver for this computer. It takes about a minute, only once"
        return f"{doing}. It will stop at its first plans." if stopping else f"{doing}…"
    if progress.stage == "scoring":
        return "Trying the best plans on fresh days…"
    if stopping:
        return "Stopping, and keeping the best plans…"
    found = f"{counted(len(progress.front), 'plan')} so far" if progress.front else "no plan yet"
    return f"Searching for {progress.seconds:.0f} s: {found}"


def outcome(result: Result) -> str:
    best, problem = result.best, result.problem
    cost = with_interval(problem, "cost", best.metrics["cost"])
    text = f"The recommended plan uses {counted(len(best.routes), 'vehicle')} and costs {cost}"
    if not best.risk.std:
        return f"{text} every day."
    bad_day = money(problem, best.risk.cvar)
    return f"{text} on average, and {bad_day} on a bad day (the worst 5% of days)."
