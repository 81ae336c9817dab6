"""Where a manager stands in choosing: the run in view, preferences, pick, edits and shortlist."""

from typing import Annotated, Self

from pydantic import Field

from svrp_core.decision.editing import Move
from svrp_core.decision.preferences import Preferences
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.search_settings import Objective

BASELINE = -1  # in place of a plan's index
TODAY = -2  # and lower: the plan in use today, one lower for each upload
MOST_SHORTLISTED = 12
LONGEST_NAME = 60


class PlanRef(Frozen):
    """A plan of a run, perhaps with moves made by hand."""

    run: int
    index: int
    moves: tuple[Move, ...] = ()

    @property
    def original(self) -> Self:
        return self.replace(moves=())


class Shortlisted(Frozen):
    name: Annotated[str, Field(min_length=1, max_length=LONGEST_NAME)]
    ref: PlanRef


class Exploration(Frozen):
    newest: int = 0  # the latest run with a result when this was saved
    run: int = 0
    preferences: Preferences = Preferences()
    pick: PlanRef | None = None  # None: follow the recommendation
    drafts: tuple[PlanRef, ...] = ()  # edited plans, which outlast a pick
    shortlist: tuple[Shortlisted, ...] = ()

    def up_to(self, newest: int) -> Self:
        """A run that has finished since takes the stage, with its own λ."""
        return self if newest == self.newest else self.viewing(newest).replace(newest=newest)

    def viewing(self, run: int) -> Self:
        return self.replace(run=run).preferring(weight=None)

    def preferring(self, **changes: object) -> Self:
        return self.replace(preferences=self.preferences.replace(**changes), pick=None)

    def limiting(self, objective: Objective, limit: float | None) -> Self:
        others = {o: value for o, value in self.preferences.limits.items() if o != objective}
        return self.preferring(limits=others if limit is None else others | {objective: limit})

    def picking(self, ref: PlanRef) -> Self:
        return (self if ref.run == self.run else self.viewing(ref.run)).replace(pick=ref)

    def editing(self, ref: PlanRef, moves: tuple[Move, ...]) -> Self:
        """Pick `ref` with other moves: one more, one fewer or none."""
        edited = ref.replace(moves=moves)
        drafts = [draft for draft in self.drafts if draft not in (ref, edited)]
        return self.picking(edited).replace(drafts=[*drafts, edited] if moves else drafts)

    def shortlisting(self, ref: PlanRef, name: str) -> Self:
        name, others = " ".join(name.split()), self.dropping(ref).shortlist
        if not name:
            raise InputError("The name is empty. Type one.")
        if any(entry.name == name for entry in others):
            raise InputError(f"The shortlist already has {name!r}. Choose another name.")
        if len(others) >= MOST_SHORTLISTED:
            raise InputError(f"The shortlist holds {MOST_SHORTLISTED} plans. Remove one first.")
        return self.replace(shortlist=[*others, {"name": name, "ref": ref}])

    def dropping(self, ref: PlanRef) -> Self:
        return self.replace(shortlist=[entry for entry in self.shortlist if entry.ref != ref])
