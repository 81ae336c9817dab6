"""What a replan changed, stop by stop."""

from collections.abc import Mapping

from svrp_core.replanning.differences import Changes, Slot
from svrp_core.views.tables import Row


def change_rows(changes: Changes, labels: Mapping[str, str]) -> list[Row]:
    """What needs attention comes first. `labels` gives the name for an id."""
    stops = {
        "Left out": changes.unserved,
        "Moved to another vehicle": changes.moved,
        "Added": changes.added,
        "Cancelled": changes.cancelled,
        "Reordered": changes.reordered,
    }
    cells = [
        *(("Vehicle added", name, "", "") for name in changes.vehicles_added),
        *(("Vehicle freed", name, "", "") for name in changes.vehicles_freed),
        *(
            (what, labels.get(stop.id, stop.id), _place(stop.was), _place(stop.now))
            for what, listed in stops.items()
            for stop in listed
        ),
    ]
    return [dict(zip(("Change", "Who", "Was", "Now"), row, strict=True)) for row in cells]


def _place(slot: Slot | None) -> str:
    return f"{slot.vehicle}, stop {slot.position}" if slot else ""
