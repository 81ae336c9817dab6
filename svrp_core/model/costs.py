"""What drivers do when a day goes wrong, what that costs, and what no plan may do."""

from typing import Literal

from svrp_core.model.base import Amount, Frozen

Recourse = Literal["return", "refill_when_empty", "refill_early", "leave_short"]


class Costs(Frozen):
    """Penalties. Money for vehicles, distance and hours belongs to each vehicle kind."""

    late_per_minute: Amount = 1
    early_per_minute: Amount = 1  # only where vehicles serve early
    window_shape: Literal["linear", "squared"] = "linear"
    late_return: bool = True  # coming back after the depot closes counts as lateness
    short_per_unit: Amount = 50  # only where vehicles leave short


class Rules(Frozen):
    when_short: Recourse = "return"
    when_early: Literal["wait", "serve"] = "wait"
    windows: Literal["soft", "hard", "ignore"] = "soft"  # hard: also kept on nominal times
    # Which load must fit the vehicle: the expected one, the one with everyone ordering, or none.
    load_limit: Literal["expected", "everyone", "none"] = "expected"
    departure: Literal["free", "opening"] = "free"
