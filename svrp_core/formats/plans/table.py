"""A plan from a table with a row for each stop, as exported or as typed by hand.

The `stop` column orders a route, so sorting the rows changes nothing. Without it, the rows do.
A depot's row between two stops is a reload.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from svrp_core.formats.plans.reloads import OWN_DEPOT, stops_and_reloads
from svrp_core.formats.sources import Upload
from svrp_core.formats.tables.column_names import PLAN_COLUMNS
from svrp_core.formats.tables.columns import known_headers, match_columns
from svrp_core.formats.tables.labels import Directory, Names, unguarded
from svrp_core.formats.tables.numbers import Numbers, is_blank, is_number
from svrp_core.formats.tables.rows import Row, Table, read_tables
from svrp_core.formats.tables.times import read_clock
from svrp_core.model.base import InputError, listed
from svrp_core.model.plan import Plan, Route, Unserved
from svrp_core.model.problem import Problem

_NUMERIC = ("stop", "departure_minutes", "wait_minutes", "refill_below")


@dataclass(frozen=True)
class _Line:
    """A row, by the canonical names of its columns."""

    where: str
    cells: dict[str, str]
    numbers: Numbers

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        cell = self.text(column)
        if is_blank(cell):
            return None
        is_clock = column == "departure_minutes" and not is_number(cell)
        try:
            value = read_clock(cell) if is_clock else self.numbers.read(cell)
        except ValueError as error:
            raise self.fault(column, str(error)) from None
        if value < 0:
            raise self.fault(column, f"{cell} is negative. Write 0 or more.")
        return value

    def fault(self, column: str, message: str) -> InputError:
        return InputError(f"{self.where}, column {column}: {message}")


class _Visit(NamedTuple):
    place: str
    line: _Line
    is_stop: bool


@dataclass
class _Draft:
    """The rows of one route."""

    vehicle: str
    lines: list[_Line] = field(default_factory=list)
    visits: list[_Visit] = field(default_factory=list)


def parse_plan_table(file: Upload, problem: Problem, strangers: bool) -> Plan:
    """With `strangers`, an id that is no customer's stays in the plan."""
    tables = read_tables(file)
    sheets = [lines for table in tables if (lines := list(_lines(table)))]
    if not sheets:
        raise InputError(
            f"{file.name} holds no plan. Give a result, a plan as JSON, a .sol file, or a table "
            "with a row for each stop: a column vehicle or route, a column with the customer's id "
            "or name, and optionally stop for their order. "
            f"Its header has {listed(list(filter(None, tables[0].split()[0].cells)))}."
        )
    directory, kinds = Directory(problem.places), Names(kind.name for kind in problem.fleet)
    drafts: dict[str, _Draft] = {}
    seen: dict[str, _Line] = {}
    unserved = []
    for lines in sheets:
        driven = [line for line in lines if line.text("type").lower() != "unserved"]
        unserved += [_unserved(line, directory) for line in lines if _is_explained(line)]
        for line, (key, vehicle) in zip(driven, _route_keys(driven), strict=True):
            draft = drafts.setdefault(key, _Draft(_fleet_name(vehicle, kinds)))
            draft.lines.append(line)
            draft.visits.append(_visit(line, directory, seen, strangers))
    used = [d for d in _in_order(list(drafts.values())) if any(v.is_stop for v in d.visits)]
    routes = [_route(draft, problem) for draft in used]
    return Plan(routes=tuple(routes), unserved=tuple(u for u in unserved if u.id not in seen))


def _as_header(row: Row) -> int:
    return 0 if any(map(is_number, row.cells)) else known_headers(row.cells, PLAN_COLUMNS)


def _columns(row: Row, table_name: str) -> dict[str, int]:
    columns = match_columns(row.cells[:200], PLAN_COLUMNS, {}, table_name).index
    if "id" not in columns and "name" in columns:
        columns["id"] = columns["name"]
    elif "id" not in columns and "stop" in columns and len(columns) == row.filled:
        columns["id"] = columns.pop("stop")  # no other column can say who is visited
    return columns


def _lines(table: Table) -> Iterator[_Line]:
    """Nothing for a table that is not part of a plan, such as a workbook's summary."""
    header, rows = table.split(_as_header)
    columns = _columns(header, table.name)
    if "id" not in columns or not columns.keys() & {"route", "vehicle", "reason"}:
        return
    numeric = [row.cell(columns.get(column)) for row in rows for column in _NUMERIC]
    numbers = Numbers.of(numeric, table.separator)
    if numbers.mark is None:  # the figures beside them may tell
        numbers = Numbers.of((cell for row in rows for cell in row.cells), table.separator)
    for row in rows:
        cells = {column: row.cell(place) for column, place in columns.items()}
        if table.separator:
            cells = {column: unguarded(cell) for column, cell in cells.items()}
        cells["id"] = cells["id"] or cells.get("name", "")
        if cells["id"] or not (row.filled == 1 or row.is_total):
            yield _Line(f"{table.name}, row {row.number}", cells, numbers)


def _route_keys(lines: list[_Line]) -> Iterator[tuple[str, str]]:
    """For each line of a sheet, what tells its route from the others, and its vehicle.

    A workbook names each sheet's vehicle only on the depot's rows, so that a row that is pasted
    into another sheet joins that sheet's route.
    """
    named = [line for line in lines if line.text("vehicle")]
    owners = {line.text("vehicle") for line in named if line.text("type").lower() == "depot"}
    owners = owners or {line.text("vehicle") for line in named}
    owner = owners.pop() if len(owners) == 1 else ""
    first_of_route: dict[str, _Line] = {}
    for line in named:
        first = first_of_route.setdefault(line.text("route"), line)
        if line.text("route") and first.text("vehicle") != line.text("vehicle"):
            raise line.fault(
                "vehicle",
                f"route {line.text('route')} has {line.text('vehicle')!r} here and "
                f"{first.text('vehicle')!r} in {first.where}. To move a stop, change both its "
                "route and its vehicle.",
            )
    for line in lines:
        route, vehicle = line.text("route"), line.text("vehicle")
        if route:
            vehicle = first_of_route.get(route, line).text("vehicle")
        elif not (vehicle := vehicle or owner):
            raise line.fault("vehicle", "the cell is empty. Name a vehicle, or delete the row.")
        yield vehicle or f"\0{route}", vehicle


def _fleet_name(vehicle: str, kinds: Names) -> str:
    """`Van 2` is van-2."""
    parts = re.fullmatch(r"(.*?)[-\s_#]*0*(\d+)", vehicle[:200], re.DOTALL)
    for kind, number in (vehicle.rpartition("-")[::2], parts.groups() if parts else ("", "")):
        if name := kinds.find(kind):
            return f"{name}-{number}"
    return kinds.find(vehicle) or vehicle


def _visit(line: _Line, directory: Directory, seen: dict[str, _Line], strangers: bool) -> _Visit:
    text = line.text("id")
    places = directory.candidates(text)
    if not places and (text or line.text("type")).lower() in ("depot", "reload"):
        return _Visit(OWN_DEPOT, line, is_stop=False)
    if not places and strangers and text:
        places = [text]
    if not places:
        raise line.fault("id", f"{text!r} is not among the customers. Use a customer's id or name.")
    if len(places) > 1:
        raise line.fault("id", f"{text!r} is the name of {listed(places)}. Use the id.")
    [place] = places
    if directory.is_depot(place):
        return _Visit(place, line, is_stop=False)
    if place in seen:
        raise line.fault("id", f"{place!r} is also in {seen[place].where}. Keep one visit.")
    seen[place] = line
    return _Visit(place, line, is_stop=True)


def _is_explained(line: _Line) -> bool:
    return line.text("type").lower() == "unserved" and bool(line.text("reason"))


def _unserved(line: _Line, directory: Directory) -> Unserved:
    stop = directory.id_of(line.text("id")) or line.text("id")
    return Unserved(id=stop, reason=line.text("reason"), remedy=line.text("remedy"))


def _in_order(drafts: list[_Draft]) -> list[_Draft]:
    labels = []
    for draft in drafts:
        numbered = [line for line in draft.lines if line.text("route")]
        for first, line in pairwise(numbered):
            if first.text("route") != line.text("route"):
                raise line.fault(
                    "route",
                    f"{draft.vehicle!r} has route {line.text('route')} here and "
                    f"{first.text('route')} in {first.where}. Give each vehicle one route, with "
                    "a row for the depot where it reloads.",
                )
        labels.append(numbered[0].text("route") if numbered else "")
    if not all(label.isdecimal() for label in labels):
        return drafts
    return [drafts[index] for index in sorted(range(len(drafts)), key=lambda i: int(labels[i]))]


def _route(draft: _Draft, problem: Problem) -> Route:
    visits = _by_stop_number(draft.visits)
    stops, reloads = stops_and_reloads(
        problem, draft.vehicle, [(visit.place, visit.line.where) for visit in visits]
    )
    values: dict[str, object] = {"vehicle": draft.vehicle, "departure": _departure(draft.lines)}
    for name, column in (("waits", "wait_minutes"), ("refill_below", "refill_below")):
        numbers = [visit.line.number(column) for visit in visits if visit.is_stop]
        if any(number is not None for number in numbers):
            values[name] = [number or 0 for number in numbers]
    return Route.parse(values | {"stops": stops, "reloads": reloads}, draft.lines[0].where)


def _by_stop_number(visits: list[_Visit]) -> list[_Visit]:
    if all(visit.line.number("stop") is None for visit in visits if visit.is_stop):
        return visits
    numbered: dict[float, _Line] = {}
    ranked = []
    for at, visit in enumerate(visits):
        line, number = visit.line, visit.line.number("stop")
        is_reload = line.text("type").lower() == "reload"
        if number is None and not (visit.is_stop or is_reload) and at in (0, len(visits) - 1):
            continue  # leaving or coming back
        if number is None:
            raise line.fault("stop", "the cell is empty. Number the stop; 2.5 goes after 2.")
        if visit.is_stop and numbered.setdefault(number, line) is not line:
            raise line.fault(
                "stop",
                f"this route has another stop {number:g}, in {numbered[number].where}. "
                f"Renumber one; {number + 0.5:g} goes after {number:g}.",
            )
        # A stop that is moved to 2.5 goes straight after 2, and so before a reload at 2.5.
        leaves = not (visit.is_stop or is_reload) and (at == 0 or number == 0)
        ranked.append((number, not leaves, not visit.is_stop, at))
    return [visits[at] for *_, at in sorted(ranked)]


def _departure(lines: list[_Line]) -> float | None:
    column = "departure_minutes"
    stated = [line for line in lines if line.number(column) is not None]
    for first, line in pairwise(stated):
        if first.number(column) != line.number(column):
            raise line.fault(column, f"{first.where} gives another departure. Keep one a route.")
    return stated[0].number(column) if stated else None
