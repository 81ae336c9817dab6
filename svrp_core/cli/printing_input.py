"""What `svrp check` prints."""

from typing import Any

from svrp_core.cli.terminal import say, say_list, say_table
from svrp_core.formats.customers.sheet import CustomerSheet
from svrp_core.model.assumptions import clock
from svrp_core.views.words import counted, number

_MOST_ROWS = 12
_LONGEST_TEXT = 32
_TEXTS = ("type", "id", "name", "address", "window", "demand_distribution")
_KEEPS = {
    "vehicle": "serves, in any order",
    "order": "serves, in this order",
    "start": "begins with",
    "route": "serves only",
}


def print_input(understood: dict[str, Any], sheet: CustomerSheet | None) -> None:
    depots, customers = understood["depots"], understood["customers"]
    demand = number(sum(customer["demand"] for customer in customers))
    say(
        f"{counted(len(depots), 'depot')} and {counted(len(customers), 'customer')}, "
        f"whose orders add up to {demand}."
    )
    if sheet:
        mapping = sheet.columns.mapping
        width = max(map(len, mapping), default=0)
        lines = [f"{meaning:{width}}  from {header!r}" for meaning, header in mapping.items()]
        say_list("Columns (change one with --columns NAME=HEADER)", lines)
    places = [{"type": "depot"} | depot for depot in depots]
    places += [{"type": "customer"} | customer for customer in customers]
    _print_places(places[:_MOST_ROWS])
    if more := places[_MOST_ROWS:]:
        say(f"… and {len(more):,} more. --json lists them all.")
    say_list("Vehicles", map(_kind_line, understood.get("fleet", ())))
    say_list("Locks", map(_lock_line, understood.get("locks", ())))
    say_list("Warnings", understood["warnings"] or ["None."])


def _kind_line(kind: dict[str, Any]) -> str:
    values = [
        f"{key} {_shown(value)}"
        for key, value in kind.items()
        if key != "name" and value is not None
    ]
    return f"{kind['name']}: {', '.join(values) or 'no limits'}"


def _lock_line(lock: dict[str, Any]) -> str:
    return f"{lock['vehicle']} {_KEEPS[lock['keeps']]}: {', '.join(lock['stops'])}"


def _print_places(places: list[dict[str, Any]]) -> None:
    richest_first = sorted(places, key=len, reverse=True)
    fields = list(dict.fromkeys(f for place in richest_first for f in place if place[f] != ""))
    rows = [[_shown(place.get(field)) for field in fields] for place in places]
    say_table(fields, rows, left=[at for at, field in enumerate(fields) if field in _TEXTS])


def _shown(value: Any) -> str:
    match value:
        case None:
            return ""
        case [start, end]:
            return f"from {clock(start)}" if end is None else f"{clock(start)}-{clock(end)}"
        case bool():
            return "yes" if value else "no"
        case str():
            return value if len(value) <= _LONGEST_TEXT else f"{value[: _LONGEST_TEXT - 1]}…"
    return f"{value:.8g}"
