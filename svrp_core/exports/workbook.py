"""The plan as an Excel workbook: a summary, a sheet for each route, and those not served."""

import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import xlsxwriter

from svrp_core.exports.handout import Call, Handout, Sheet
from svrp_core.exports.summary import metrics_that_matter, target_lines
from svrp_core.exports.table import Column, Value, filled_columns
from svrp_core.model.assumptions import assumptions
from svrp_core.model.search_settings import RiskMeasure
from svrp_core.model.uncertainty import MINUTES_A_DAY
from svrp_core.views.palette import route_colour
from svrp_core.views.sentences.verdicts import cautions, days_note
from svrp_core.views.words import MEANINGS, axis_title, shown_value

_RISKS: tuple[RiskMeasure, ...] = ("cvar", "worst")
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16},
    "section": {"bold": True},
    "heading": {"bold": True, "bg_color": "#E8EDF2", "text_wrap": True, "valign": "top"},
    "text": {"num_format": "@"},  # so that an edited 007 stays 007
    "note": {},
    "number": {},
    "amount": {"num_format": "#,##0.00"},
    "time": {"num_format": "[hh]:mm"},
    "share": {"num_format": "0.0%"},
}
_ROUTE_HEADINGS = (
    *("Vehicle", "Route", "Stops", "Leaves", "Usually ends", "Late end (95%)", "Usual load"),
    *("Capacity", "Chance of a late stop", "Chance of running short", "Average cost"),
    *("95% interval from", "to"),
)
_FLEET_COLUMNS: dict[str, Callable[[Sheet], float | None]] = {  # only where a route has a value
    "Reloads": lambda sheet: sheet.trips - 1,
    "Usual volume": lambda sheet: round(sheet.volume, 2),
    "Volume capacity": lambda sheet: sheet.kind.volume_capacity,
}
_EDITING = (
    "To change the plan, edit the Stop numbers (2.5 goes after 2) or move a row to another "
    "route's sheet. A row with the depot's id between two stops is a reload. Sorting rows "
    "changes nothing. The figures are not recalculated here."
)

Cell = tuple[Value, str]  # with its style


def workbook_bytes(handout: Handout) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}

        def new_page(name: str) -> _Page:
            return _Page(book.add_worksheet(name), styles, clock=not handout.problem.benchmark)

        _write_summary(new_page("Summary"), handout)
        columns = filled_columns([call for sheet in handout.sheets for call in sheet.calls])
        for sheet in handout.sheets:
            _write_route(new_page(f"Route {sheet.number}"), sheet, columns)
        if handout.unserved:
            _write_unserved(new_page("Not served"), handout.unserved)
    return content.getvalue()


class _Page:
    """A worksheet that is filled from the top. Text is never read as a formula or a link."""

    def __init__(self, sheet: Any, styles: dict[str, Any], clock: bool) -> None:
        self.sheet, self._styles, self._clock = sheet, styles, clock
        self._row = 0
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def add(self, *cells: Cell) -> None:
        for column, (value, style) in enumerate(cells):
            if isinstance(value, str):
                self._write_text(column, value, self._styles[style])
            elif value is not None:
                if style == "time":
                    value, style = (
                        (value / MINUTES_A_DAY, style) if self._clock else (value, "amount")
                    )
                self.sheet.write_number(self._row, column, value, self._styles[style])
        self._row += 1

    def add_headings(self, headings: Iterable[str]) -> None:
        self.sheet.set_row(self._row, 32)
        self.add(*((heading, "heading") for heading in headings))

    def add_section(self, title: str, lines: Iterable[str]) -> None:
        if lines := list(lines):
            self.add()
            self.add((title, "section"))
            for line in lines:
                self.add((line, "note"))

    def start_table(self, columns: Sequence[tuple[str, int]]) -> None:
        self.add_headings(heading for heading, _ in columns)
        for index, (_, width) in enumerate(columns):
            self.sheet.set_column(index, index, width)
        self.sheet.freeze_panes(1, 0)
        self.sheet.repeat_rows(0)

    def _write_text(self, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "  # or XlsxWriter would paste it into the file as its own rich-text markup
        if text:
            self.sheet.write_string(self._row, column, text, style)


def _write_route(page: _Page, sheet: Sheet, columns: list[Column]) -> None:
    page.sheet.set_tab_color(route_colour(sheet.number - 1))
    page.sheet.set_header("&C&A")
    page.start_table([("Vehicle", 11), *((column.heading, column.width) for column in columns)])
    for call in sheet.calls:
        vehicle = sheet.vehicle if call.type == "depot" else None
        page.add((vehicle, "text"), *((column.value(call), column.style) for column in columns))


def _write_unserved(page: _Page, calls: list[Call]) -> None:
    columns = [column for column in filled_columns(calls) if column.name != "stop"]
    page.start_table([(column.heading, column.width) for column in columns])
    for call in calls:
        page.add(*((column.value(call), column.style) for column in columns))


def _write_summary(page: _Page, handout: Handout) -> None:
    problem, plan = handout.problem, handout.plan
    page.sheet.hide_gridlines(2)
    page.sheet.set_column(0, 0, 28)
    page.sheet.set_column(1, len(_ROUTE_HEADINGS) + len(_FLEET_COLUMNS), 13)
    page.add((handout.title, "title"))
    page.add((days_note(problem, plan.days).partition(" ±")[0], "note"))
    page.add_section("Take note", cautions(problem, plan))
    page.add()
    _write_figures(page, handout)
    page.add()
    extras = {name: of for name, of in _FLEET_COLUMNS.items() if any(map(of, handout.sheets))}
    page.add_headings([*_ROUTE_HEADINGS, *extras])
    for sheet in handout.sheets:
        page.add(*_route_cells(sheet), *((of(sheet), "number") for of in extras.values()))
    page.add_section("Service targets", target_lines(problem, plan))
    page.add_section("Assumed", assumptions(problem).values())
    page.add_section("Editing", [_EDITING])


def _write_figures(page: _Page, handout: Handout) -> None:
    problem, plan = handout.problem, handout.plan
    page.add_headings(["A day", "Value", "95% interval from", "to", "Daily spread"])
    for metric in metrics_that_matter(problem, plan):
        figure = plan.metrics[metric]
        values = (figure.mean, *figure.ci95, figure.std)
        cells: list[Cell] = [(shown_value(metric, value), "amount") for value in values]
        page.add((axis_title(problem, metric), "note"), *cells, (f" {MEANINGS[metric]}", "note"))
    for risk in _RISKS:
        cells = [(plan.figure(risk), "amount"), *[("", "note")] * 3]
        page.add((axis_title(problem, risk), "note"), *cells, (f" {MEANINGS[risk]}", "note"))
    if plan.exact_cost is not None:
        page.add(("Exact average cost", "note"), (plan.exact_cost, "amount"))


def _route_cells(sheet: Sheet) -> list[Cell]:
    route = sheet.figures
    return [
        (sheet.vehicle, "text"),
        (sheet.number, "number"),
        (len(sheet.stops), "number"),
        *((time, "time") for time in (sheet.departure, route.back.median, route.back.high)),
        (route.load.median, "amount"),
        (route.capacity, "amount"),
        (route.late, "share"),
        (route.short, "share"),
        *((cost, "amount") for cost in (route.cost.mean, *route.cost.ci95)),
    ]
