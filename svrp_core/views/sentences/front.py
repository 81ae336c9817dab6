"""What the Trade-offs page says of a result's plans."""

from collections.abc import Mapping

from svrp_core.model.problem import Problem
from svrp_core.model.result import Result
from svrp_core.model.search_settings import Objective
from svrp_core.views.highlights import Highlights
from svrp_core.views.words import LABELS, counted, joined, limit_side, plan_name, with_unit


def choice_notes(
    problem: Problem, limits: Mapping[Objective, float], marks: Highlights, winners: int
) -> str:
    """On limits and ties. `winners` counts the plans that are recommended at some λ."""
    notes, best = [], plan_name(marks.recommended)
    wanted = joined(
        [
            f"{LABELS[o].lower()} {limit_side(o)} {with_unit(problem, o, limit)}"
            for o, limit in limits.items()
        ]
    )
    if wanted and marks.allowed:
        notes.append(f"Limits: {wanted}. They leave {counted(len(marks.allowed), 'plan')}.")
    elif wanted:
        notes.append(f"No plan meets your limits ({wanted}), so they are set aside.")
    if winners == 1:
        notes.append(f"{best} wins at every λ on this scale.")
    if marks.ties:
        tied = joined([plan_name(index) for index in marks.ties], most=3)
        notes.append(f"At this λ, the simulated days can't tell {best} from {tied}.")
    return " ".join(notes)


def why_one_plan(result: Result) -> str:
    objectives = [LABELS[objective].lower() for objective in result.settings.objectives]
    if len(objectives) == 1:
        return (
            f"This run had one goal, {objectives[0]}, so it gives one plan. "
            "Add a goal on the Solve page to see a trade-off."
        )
    return f"No trade-off was found: this plan is the best on {joined(objectives)} at once."
