"""What a running search tells its watcher. These figures are estimates, not reported ones."""

from typing import Literal

from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.model.search_settings import Objective


class Candidate(Frozen):
    plan: Plan
    promised: dict[Objective, float]  # the search's own estimates


class Progress(Frozen):
    stage: Literal["compiling", "searching", "scoring"]
    share: float = 0  # of the time or iterations allowed
    seconds: float = 0
    iterations: int = 0
    front: tuple[Candidate, ...] = ()
