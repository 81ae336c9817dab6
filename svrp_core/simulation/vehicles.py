"""The fleet as the kernel sees it, where each vehicle with a lock is a kind of its own."""

from dataclasses import dataclass

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem


@dataclass(frozen=True)
class LockedVehicle:
    name: str
    kind: int  # in the problem's fleet
    members: tuple[str, ...]  # all customers that must be on it
    pinned: tuple[str, ...]  # those whose order is fixed
    prefix: int  # how many of these come before any other stop
    closed: bool  # takes no other stops
    reloads: frozenset[str]


def locked_vehicles(problem: Problem) -> list[LockedVehicle]:
    """They follow the fleet's own kinds in the network, in this order."""
    customers = {customer.id for customer in problem.customers} if problem.locks else set()
    vehicles = []
    for name in dict.fromkeys(lock.vehicle for lock in problem.locks):
        locks = [lock for lock in problem.locks if lock.vehicle == name]
        stops = {
            keeps: [
                s for lock in locks if lock.keeps == keeps for s in lock.stops if s in customers
            ]
            for keeps in ("route", "start", "order", "vehicle")
        }
        first = tuple(dict.fromkeys(stops["route"] + stops["start"]))
        pinned = tuple(dict.fromkeys([*first, *stops["order"]]))
        members = tuple(dict.fromkeys([*pinned, *stops["vehicle"]]))
        if stops["route"] and len(members) > len(set(stops["route"])):
            raise InputError(
                f"The whole route of {name} is locked, and other stops are locked to it too. "
                "Remove one of the locks."
            )
        if members:
            reloads = frozenset(stop for lock in locks for stop in lock.reloads)
            kind, closed = problem.kind_of(name), bool(stops["route"])
            vehicles.append(LockedVehicle(name, kind, members, pinned, len(first), closed, reloads))
    return vehicles
