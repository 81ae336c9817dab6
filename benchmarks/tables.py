"""Markdown tables, targets, and the line that says where they were measured."""

import platform
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import psutil

Cell = str | int | float | bool | None
Row = Mapping[str, Cell]


@dataclass(frozen=True)
class Target:
    wanted: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Report:
    title: str
    method: str  # the budget, and how the figures were got
    tables: Sequence[Sequence[Row]]
    targets: Sequence[Target]
    faults: Sequence[str] = field(default_factory=list)  # what the checker found in our plans

    @property
    def met(self) -> bool:
        return not self.faults and all(target.met for target in self.targets)

    def markdown(self) -> str:
        tables = [markdown_table(rows) for rows in self.tables if rows]
        faults = [f"**Invalid plan.** {fault}" for fault in self.faults]
        parts = [f"## {self.title}", self.method, *tables, target_table(self.targets), *faults]
        return "\n\n".join(parts) + "\n"


def markdown_table(rows: Sequence[Row]) -> str:
    """The first row's keys are the headings. Floats get two decimals, or three in a % column."""
    headings = list(rows[0])
    numeric = [not any(isinstance(row[h], str | bool) for row in rows) for h in headings]
    lines = [headings, ["--:" if right else "---" for right in numeric]]
    lines += [[_text(row[h], 3 if "%" in h else 2) for h in headings] for row in rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def target_table(targets: Iterable[Target]) -> str:
    rows = [
        {"target": one.wanted, "measured": one.measured, "verdict": "met" if one.met else "missed"}
        for one in targets
    ]
    return markdown_table(rows) if rows else "No target applies to this selection."


def hardware_line(packages: Sequence[str] = ("numba", "numpy", "pyvrp")) -> str:
    versions = [f"Python {platform.python_version()}"]
    for package in packages:
        with suppress(PackageNotFoundError):
            versions.append(f"{package} {version(package)}")
    memory = psutil.virtual_memory().total / 2**30
    machine = f"{_processor()}, {psutil.cpu_count()} cores, {memory:.0f} GB, {platform.system()}"
    return f"{machine}; {', '.join(versions)}."


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _text(cell: Cell, decimals: int) -> str:
    match cell:
        case None:
            return "–"
        case bool():
            return "yes" if cell else "no"
        case int():
            return f"{cell:,}"
        case float():
            return f"{cell:z,.{decimals}f}"
        case _:
            return cell.replace("|", r"\|")
