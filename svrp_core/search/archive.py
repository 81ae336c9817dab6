"""The best plans so far, compared on the choosing days."""

from collections.abc import Iterable, Sequence

from svrp_core.decision.finalists import Finalist, front_of, pick_finalists, thinned
from svrp_core.model.progress import Candidate
from svrp_core.search.drafts import Draft
from svrp_core.search.goals import Figures, Goal
from svrp_core.search.groundwork import Entry, Groundwork
from svrp_core.search.plans import plan_of

_MOST_ENTRIES = 120


class Archive:
    """Plans that nothing dominates, among those with the least failings."""

    def __init__(self, groundwork: Groundwork) -> None:
        self.entries: list[Entry] = []
        self.seen: frozenset[bytes] = frozenset()  # fingerprints
        self._groundwork, self._settings = groundwork, groundwork.settings
        self._candidates: dict[Entry, Candidate] = {}  # writing up a plan is slow

    @property
    def figures(self) -> list[Figures]:
        return [entry.appraisal.figures for entry in self.entries]

    def add(self, entries: Sequence[Entry]) -> None:
        self.seen |= {entry.fingerprint for entry in entries}
        self.entries = self._front_with(entries)

    def add_drafts(self, drafts: Iterable[Draft]) -> None:
        self.add(self._groundwork.entries(drafts, self.seen))

    def best_for(self, goal: Goal) -> Entry:
        allowed = [entry for entry in self.entries if goal.allows(entry.appraisal.figures)]
        if not allowed:
            return min(self.entries, key=lambda entry: entry.appraisal.figures["vehicles"])
        return min(allowed, key=lambda entry: goal.value(entry.appraisal.figures))

    def finalists(self, glimpsed: Sequence[Draft] = ()) -> list[Finalist]:
        """Glimpsed plans are not kept, as that would make results depend on timing."""
        newcomers = self._groundwork.entries(glimpsed, self.seen)
        front = self._front_with(newcomers) if newcomers else self.entries
        picked = [front[i] for i in pick_finalists([e.appraisal for e in front], self._settings)]
        self._candidates = {entry: self._candidate(entry) for entry in picked}
        return [(self._candidates[entry], entry.appraisal.risk) for entry in picked]

    def _front_with(self, newcomers: Sequence[Entry]) -> list[Entry]:
        entries = [*self.entries, *newcomers]
        best = front_of([entry.appraisal for entry in entries], self._settings.objectives)
        if len(best) > _MOST_ENTRIES:
            kept = thinned([entries[i].appraisal for i in best], self._settings, _MOST_ENTRIES)
            best = [best[index] for index in kept]
        return [entries[index] for index in best]

    def _candidate(self, entry: Entry) -> Candidate:
        return self._candidates.get(entry) or Candidate(
            plan=plan_of(self._groundwork.simulator, entry.routes),
            promised=entry.appraisal.figures,
        )
