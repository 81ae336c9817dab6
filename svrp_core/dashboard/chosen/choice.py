"""The plan that the user has chosen. It is saved with the session and shared by the pages."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from svrp_core.dashboard.chosen.solved import Solved, plan_of, solved_run
from svrp_core.decision.exploration import BASELINE, Exploration, PlanRef
from svrp_core.decision.preferences import recommended
from svrp_core.model.base import InputError
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.views.words import counted, plan_name
from svrp_core.workspace.runs import Run
from svrp_core.workspace.sessions import Session
from svrp_core.workspace.today import today_of

_KEPT = "exploration"


@dataclass(frozen=True)
class Choice:
    solved: Solved
    ref: PlanRef
    plan: ScoredPlan  # one that was edited by hand is not among `result.plans`
    name: str  # users' text
    state: Exploration
    runs: Sequence[Run]  # all of the session's, newest first

    @property
    def result(self) -> Result:
        return self.solved.result

    @property
    def run_id(self) -> int:
        return self.solved.run_id

    @property
    def session(self) -> Session:
        return self.solved.session

    @property
    def comparable_runs(self) -> list[Run]:
        """Those that solved the same problem, this one among them."""
        fingerprint = self.solved.run.fingerprint
        return [run for run in self.runs if run.has_result and run.fingerprint == fingerprint]

    @property
    def today(self) -> PlanRef | None:
        """The plan in use today, if one was uploaded and it suits this run's problem."""
        if today := today_of(self.session):
            with suppress(InputError):
                self.plan_at(ref := self.ref_to(today.index))
                return ref
        return None

    def ref_to(self, index: int) -> PlanRef:
        return PlanRef(run=self.run_id, index=index)

    def name_of(self, ref: PlanRef) -> str:
        return _name(self.state, ref)

    def plan_at(self, ref: PlanRef) -> ScoredPlan:
        return plan_of(self.solved_at(ref.run), ref)

    def solved_at(self, run_id: int) -> Solved:
        return self.solved if run_id == self.run_id else _solved(self.session, self.runs, run_id)

    def options(self) -> dict[PlanRef, str]:
        """Every plan on offer with a name of its own: the shortlist, edits, then this run's."""
        indices = [*range(len(self.result.plans)), *([BASELINE] if self.result.baseline else [])]
        kept = [*(entry.ref for entry in self.state.shortlist), *self.state.drafts]
        names: dict[PlanRef, str] = {}
        for ref in dict.fromkeys(
            [*kept, *map(self.ref_to, indices), self.today or self.ref, self.ref]
        ):
            with suppress(InputError):  # a session file may name a plan that it doesn't hold
                self.plan_at(ref.original)
                name = self.name_of(ref)
                names[ref] = f"{name} ({len(names) + 1})" if name in names.values() else name
        return names

    def change(self, change: Callable[[Exploration], Exploration]) -> None:
        """It works on what is saved now, so that it undoes no other widget's or tab's change."""
        runs = self.session.runs()
        with self.session.editing():
            self.session.put(_KEPT, change(_saved_state(self.session, runs)))

    def pick(self, ref: PlanRef) -> None:
        self.change(lambda state: state.picking(ref))

    def prefer(self, **changes: object) -> None:
        self.change(lambda state: state.preferring(**changes))


def chosen_plan(session: Session) -> Choice | None:
    """The user's pick, else the recommended plan of the run in view, else None."""
    runs = session.runs()
    if not any(run.has_result for run in runs):
        return None
    state = _saved_state(session, runs)
    solved = _solved(session, runs, state.run)
    if state.pick and state.pick.run == state.run:
        with suppress(InputError):
            plan = plan_of(solved, state.pick)
            return Choice(solved, state.pick, plan, _name(state, state.pick), state, runs)
    ref = PlanRef(run=state.run, index=recommended(solved.result, state.preferences))
    return Choice(solved, ref, plan_of(solved, ref), _name(state, ref), state, runs)


def _saved_state(session: Session, runs: Sequence[Run]) -> Exploration:
    finished = [run.id for run in runs if run.has_result]
    state = (session.kept(_KEPT, Exploration) or Exploration()).up_to(finished[0])
    return state if state.run in finished else state.viewing(finished[0])


def _solved(session: Session, runs: Sequence[Run], run_id: int) -> Solved:
    for run in runs:
        if run.id == run_id:
            return solved_run(session, run)
    raise InputError(f"There is no run {run_id}. Choose another.")


def _name(state: Exploration, ref: PlanRef) -> str:
    for entry in state.shortlist:
        if entry.ref == ref:
            return entry.name
    name = plan_name(ref.index) + ("" if ref.run == state.run else f" of run {ref.run}")
    return f"{name} with {counted(len(ref.moves), 'move')}" if ref.moves else name
