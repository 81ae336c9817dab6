"""The end of a time limit, which is kept for what follows a method's search."""

from svrp_core.decision.finalists import MOST_PLANS, choosing_days
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.monitor import Monitor
from svrp_core.simulation.sampling import CHUNK
from svrp_core.simulation.simulator import Simulator

MOST_CANDIDATES = 100


class Reserve:
    """Unlike the default search's plans, a method's have still to meet the choosing days."""

    def __init__(self, simulator: Simulator, settings: SearchSettings, monitor: Monitor) -> None:
        self._monitor, self._reporting = monitor, monitor.scoring_seconds
        # What choosing takes, as a multiple of what reporting does.
        self._choosing = choosing_days(simulator, settings.seed).count / max(settings.days, CHUNK)
        self._plans, self._last_step = 1, 0.0
        self._tell_monitor()

    @property
    def is_reached(self) -> bool:
        """By the clock or by Stop. An iteration limit never cuts a step short."""
        limit = self._monitor.time_limit
        return self._monitor.stop.is_set() or bool(limit and self._monitor.seconds >= limit)

    def keep_for_plans(self, plans: int) -> None:
        self._plans = min(plans, MOST_CANDIDATES)
        self._tell_monitor()

    def keep_for_last_step(self, share: float) -> None:
        """A share of the limit, for the method's own use. 0 hands it over."""
        self._last_step = share * (self._monitor.seconds_allowed or 0)
        self._tell_monitor()

    def plans_in_time(self, most: int = MOST_CANDIDATES) -> int:
        """How many can still be scored, and at least one."""
        if self._monitor.seconds_allowed is None:
            return most
        left = self._monitor.seconds_allowed - self._monitor.seconds
        return next((plans for plans in range(most, 1, -1) if self._seconds(plans) <= left), 1)

    def _seconds(self, plans: int) -> float:
        always, per_plan = self._reporting
        reporting = always + per_plan * (min(plans, MOST_PLANS) + 1)  # with the baseline
        return reporting + self._choosing * (always + per_plan * plans)

    def _tell_monitor(self) -> None:
        self._monitor.scoring_seconds = (self._seconds(self._plans) + self._last_step, 0.0)
