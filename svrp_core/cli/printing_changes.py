"""What `svrp solve --start` prints about the old plan and the new one."""

from svrp_core.cli.terminal import say_list
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result
from svrp_core.replanning import differences
from svrp_core.replanning.differences import Slot, StopChange


def print_changes(old: Plan, result: Result) -> None:
    changes = differences.changes(old, result.best, result.problem)
    groups = {
        "added": changes.added,
        "cancelled": changes.cancelled,
        "moved": changes.moved,
        "reordered": changes.reordered,
        "left out": changes.unserved,
    }
    lines = [_line(change, what) for what, group in groups.items() for change in group]
    lines += [f"{vehicle} is now used" for vehicle in changes.vehicles_added]
    lines += [f"{vehicle} is no longer used" for vehicle in changes.vehicles_freed]
    title = f"Changes in plan {result.recommended}"
    say_list(title, lines or ["Every stop keeps its vehicle and its order."])


def _line(change: StopChange, what: str) -> str:
    slots: dict[str, Slot | None] = {"was": change.was, "now": change.now}
    places = [f"{when} stop {s.position} of {s.vehicle}" for when, s in slots.items() if s]
    return f"{change.id} {what}" + (f": {', '.join(places)}" if places else "")
