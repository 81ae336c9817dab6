"""Locks, and changes to a plan."""

from collections.abc import Mapping

from svrp_core.model.locks import Keeps, Lock
from svrp_core.replanning.differences import Changes, OrderChanges
from svrp_core.views.words import counted, joined

LOCK_TITLES: dict[Keeps, str] = {
    "vehicle": "Stops stay on this vehicle",
    "order": "Stops stay in this order",
    "start": "First stops stay",
    "route": "Whole route stays",
}
_MOST_NAMED = 4


def summary(changes: Changes) -> str:
    """As in "3 stops added and 1 stop cancelled. No stop changed vehicle"."""
    parts = [
        f"{counted(len(items), noun)} {what}"
        for items, noun, what in (
            (changes.added, "stop", "added"),
            (changes.cancelled, "stop", "cancelled"),
            (changes.moved, "stop", "moved to another vehicle"),
            (changes.reordered, "stop", "reordered"),
            (changes.unserved, "stop", "left out"),
            (changes.vehicles_added, "vehicle", "added"),
            (changes.vehicles_freed, "vehicle", "freed"),
        )
        if items
    ]
    if not parts:
        return "Every stop keeps its vehicle and its order."
    return f"{joined(parts)}." + ("" if changes.moved else " No stop changed vehicle.")


def orders_sentence(orders: OrderChanges) -> str:
    """Empty when no order differs."""
    parts = [
        f"{counted(len(ids), 'order')} {what}" for what, ids in orders._asdict().items() if ids
    ]
    return joined(parts)


def lock_stops(lock: Lock, labels: Mapping[str, str]) -> str:
    names = [labels[stop] for stop in lock.stops if stop in labels]
    if not names:
        return "Its stops are no longer customers, so it holds nothing."
    if lock.keeps == "vehicle":
        return joined(names, _MOST_NAMED)
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED - 1 : -1] = [f"{len(names) - _MOST_NAMED} more"]
    return " → ".join(names)
