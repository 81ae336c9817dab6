"""The plan in use today against one of ours."""

from svrp_core.model.problem import Problem
from svrp_core.model.result import ScoredPlan
from svrp_core.views.sentences.verdicts import cautions
from svrp_core.views.words import counted, money


def today_verdict(
    problem: Problem, today: ScoredPlan, ours: ScoredPlan, name: str
) -> tuple[str, str]:
    """A headline and its explanation."""

    def gap(saving: float) -> str:
        return f"{money(problem, abs(saving))} {'less' if saving >= 0 else 'more'}"

    theirs, mine = (plan.metrics["cost"] for plan in (today, ours))
    if theirs.ci95[0] <= mine.ci95[1] and mine.ci95[0] <= theirs.ci95[1]:
        headline = f"{name} and today's plan cost about the same on average"
    else:
        headline = f"{name} costs {gap(theirs.mean - mine.mean)} a day than today's plan"
    explanation = f"On a bad day it costs {gap(today.risk.cvar - ours.risk.cvar)}."
    if more := len(today.unserved) - len(ours.unserved):
        explanation += (
            f" It serves {counted(abs(more), 'customer')} {'more' if more > 0 else 'fewer'}, "
            "so the costs don't compare like for like."
        )
    return headline, explanation


def today_faults(problem: Problem, today: ScoredPlan) -> list[str]:
    """Unlike in a page's cautions, every broken rule is spelt out."""
    return [*today.broken_rules, *cautions(problem, today.replace(broken_rules=()))]
