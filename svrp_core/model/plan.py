"""A plan gives each vehicle its stops, its departure time and any planned waits."""

from collections import Counter
from typing import Self

from pydantic import ConfigDict, model_validator

from svrp_core.model.base import Amount, Frozen, InputError, listed
from svrp_core.model.problem import Problem

FLEET_FULL = "fleet full"  # the one reason for leaving a customer out that a vehicle more can mend


class Route(Frozen):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    vehicle: str = ""
    departure: Amount | None = None  # None: the simulator picks it, as the rules allow
    stops: tuple[str, ...]
    waits: tuple[Amount, ...] = ()  # minutes between arriving at each stop and serving it
    reloads: tuple[str, ...] = ()  # stops that begin a new trip, after a reload at the depot
    # With early refills: go by the depot on the way to a stop when less than this is on board.
    refill_below: tuple[Amount, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, values in (("waits", self.waits), ("refill_below", self.refill_below)):
            if values and len(values) != len(self.stops):
                raise ValueError(
                    f"{len(self.stops)} stops have {len(values)} {name}. Give one a stop, or none."
                )
        if strangers := [stop for stop in self.reloads if stop not in self.stops]:
            raise ValueError(f"reloads names {listed(strangers)}, not on this route. Remove that.")
        return self


class Unserved(Frozen):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    id: str
    reason: str
    remedy: str = ""


class Plan(Frozen):
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()

    def check_stops(self, problem: Problem) -> None:
        """Raise InputError unless every stop is a customer of the problem, served once."""
        customers = {customer.id for customer in problem.customers}
        for number, route in enumerate(self.routes, 1):
            if unknown := [stop for stop in route.stops if stop not in customers]:
                raise InputError(
                    f"Route {number} stops at {listed(unknown)}, not among the customers. "
                    "Use the customers' ids, and leave out the depot."
                )
        visits = Counter(stop for route in self.routes for stop in route.stops)
        if repeated := [stop for stop, times in visits.items() if times > 1]:
            raise InputError(f"The plan visits {listed(repeated)} twice. Keep one visit each.")
