"""The kinds of file that a plan can become. Each writer is imported only when it is used."""

from dataclasses import dataclass

from svrp_core.formats.plans.sol import sol_text
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result, ScoredPlan


@dataclass(frozen=True)
class Kind:
    extension: str
    title: str
    purpose: str
    media_type: str
    needs_globe: bool = False

    def obstacle(self, problem: Problem, plan: ScoredPlan) -> str | None:
        """Why this kind of file can't hold the plan, if it can't."""
        if self.needs_globe and not problem.on_globe:
            has = "x and y" if problem.on_plane else "no coordinates"
            return (
                f"{self.title} needs latitudes and longitudes, and these customers have {has}. "
                "Use the report, the workbook or CSV."
            )
        if self.extension == "sol":
            try:
                sol_text(problem, plan)
            except InputError as error:
                return str(error)
        return None


KINDS = {
    kind.extension: kind
    for kind in (
        Kind(
            "html",
            "Report",
            "The map, the risks, and a sheet for each driver to print or open on a phone. "
            "It opens in any browser, with no network.",
            "text/html",
        ),
        Kind(
            "xlsx",
            "Excel workbook",
            "A summary, and a sheet for each route with arrival times. It reads back as the same "
            "plan, however its rows are sorted.",
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ),
        Kind("csv", "CSV", "One row a stop, for a dispatch system.", "text/csv"),
        Kind("gpx", "GPX", "The routes, for a satnav.", "application/gpx+xml", True),
        Kind("geojson", "GeoJSON", "Routes and stops, for a GIS.", "application/geo+json", True),
        Kind("json", "JSON", "The plan and its figures, for programs.", "application/json"),
        Kind("sol", "VRPLIB solution", "Only the order of stops, for other solvers.", "text/plain"),
    )
}


def kind_of(extension: str) -> Kind:
    name = extension.lower().removeprefix(".")
    if kind := KINDS.get("html" if name == "htm" else name):
        return kind
    fault = f"There is no export as .{name}." if name else "The name has no extension."
    raise InputError(f"{fault} End it in one of {', '.join(f'.{known}' for known in KINDS)}.")


def export_bytes(result: Result, plan: ScoredPlan, extension: str) -> bytes:
    """`plan` need not be among the result's own: it may have been edited and scored again."""
    kind = kind_of(extension)
    if obstacle := kind.obstacle(result.problem, plan):
        raise InputError(obstacle)
    if kind.extension == "json":
        return plan.model_dump_json(indent=2, exclude={"choosing", "tie"}).encode() + b"\n"
    if kind.extension == "sol":
        return sol_text(result.problem, plan).encode()
    from svrp_core.exports import geojson, gpx, handout, report, table, workbook

    writers = {
        "html": report.report_bytes,
        "xlsx": workbook.workbook_bytes,
        "csv": table.csv_bytes,
        "gpx": gpx.gpx_bytes,
        "geojson": geojson.geojson_bytes,
    }
    return writers[kind.extension](handout.Handout(result, plan))
