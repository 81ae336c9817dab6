"""What changes from day to day. A spread is a standard deviation as a share of the mean."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from svrp_core.model.base import Amount, Frozen, Positive, Share, Spread

OrderDistribution = Literal["fixed", "normal", "uniform", "poisson", "gamma", "lognormal"]
LegDistribution = Literal["fixed", "uniform", "lognormal", "shifted_gamma", "exponential"]
MINUTES_A_DAY = 1440


class PastDays(Frozen):
    """Whole days of orders to draw from: a history, or scenarios with probabilities."""

    ids: tuple[str, ...]
    orders: tuple[tuple[Amount, ...], ...] = Field(min_length=1)  # [day][id]; 0 is no order
    labels: tuple[str, ...] = ()  # a date or a name for each day
    probabilities: tuple[Share, ...] = ()  # empty: all days are equally likely

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(len(day) != len(self.ids) for day in self.orders):
            raise ValueError("Each past day needs one order size for each id.")
        if any(
            len(part) not in (0, len(self.orders)) for part in (self.labels, self.probabilities)
        ):
            raise ValueError("Give one label and one probability for each past day, or none.")
        if self.probabilities and abs(sum(self.probabilities) - 1) > 1e-6:
            raise ValueError("The days' probabilities must add up to 1.")
        return self


class Demand(Frozen):
    distribution: Literal[OrderDistribution, "history"] = "gamma"
    spread: Spread = 0.2
    shared_spread: Spread = 0  # of the busy-day factor that multiplies all orders
    order_probability: Share = 1
    per_customer: bool = True  # a customer's own spread, distribution and probability win
    lot_size: Positive = 1  # a Poisson order is a whole number of lots
    level: Positive = 1  # multiplies every order, for what-ifs
    history: PastDays | None = None  # customers that it lacks are drawn as gamma

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.distribution == "history" and self.history is None:
            raise ValueError("There are no past days to draw from. Load a history first.")
        return self


class RushHour(Frozen):
    start: Annotated[float, Field(ge=0, le=MINUTES_A_DAY)]
    end: Annotated[float, Field(ge=0, le=MINUTES_A_DAY)]
    speed: Annotated[float, Field(ge=0.05, le=5)]  # share of the usual speed

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.end <= self.start:
            raise ValueError("A rush hour must end after it starts. Split it at midnight.")
        return self


class TravelTime(Frozen):
    """How long a leg of nominal time t takes on a given day."""

    distribution: LegDistribution = "lognormal"
    spread: Spread = 0.15  # uniform and lognormal
    gamma_shift: Amount = 0.75  # shifted gamma: shift·t + Gamma(shape t, scale)
    gamma_scale: Positive = 0.25
    delay_rate: Positive = 10  # exponential: t·(1 + X), with X at most the limit
    delay_limit: Positive = 0.5
    shared_spread: Spread = 0  # of the bad-traffic factor that multiplies all legs
    level: Positive = 1  # multiplies every leg, for what-ifs
    rush_hours: tuple[RushHour, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        ordered = sorted(self.rush_hours, key=lambda period: period.start)
        if any(later.start < earlier.end for earlier, later in pairwise(ordered)):
            raise ValueError("Two rush hours overlap. End one before the next starts.")
        if self.distribution == "uniform" and self.spread > 3**-0.5:
            raise ValueError("A uniform spread above 57% allows negative times. Lower it.")
        return self


class ServiceTime(Frozen):
    minutes: Amount = 5  # each visit
    minutes_per_unit: Amount = 0
    spread: Spread = 0  # lognormal
    refill_minutes: Amount = 10  # each refill at the depot
    per_customer: bool = True  # a customer's own service_minutes win


class Uncertainty(Frozen):
    demand: Demand = Demand()
    travel: TravelTime = TravelTime()
    service: ServiceTime = ServiceTime()
