"""The probabilities of a scenario table."""

from collections.abc import Mapping, Sequence

import numpy as np

from svrp_core.formats.history.layouts import Cell
from svrp_core.formats.tables.faults import Faults
from svrp_core.formats.tables.numbers import is_blank, read_decimal
from svrp_core.model.base import InputError
from svrp_core.simulation.kernel.arrays import Doubles

_SLACK = 0.015  # lets 0.33, 0.33, 0.33 pass


def read_probabilities(cells: Sequence[tuple[Cell, Cell]], faults: Faults) -> dict[str, float]:
    """From pairs of a scenario's name and its share or percentage."""
    stated: dict[str, float] = {}
    for scenario, cell in cells:
        if is_blank(cell.text):
            continue
        with faults.at(cell.row, cell.column):
            value = _probability(cell.text)
            if stated.setdefault(scenario.text, value) != value:
                raise ValueError(
                    f"scenario {scenario.text!r} has two probabilities. Give it the same one in "
                    "every row."
                )
    return stated


def as_shares(
    stated: Mapping[str, float], labels: Sequence[str], where: str
) -> tuple[Doubles, list[str]]:
    """One for each label, adding up to one, and a note if they had to be scaled."""
    if missing := [label for label in labels if label not in stated]:
        raise InputError(f"{where}: scenario {missing[0]!r} has no probability. Give it one.")
    shares = np.array([stated[label] for label in labels])
    total = float(shares.sum())
    whole = 100 if total > 50 else 1
    if abs(total / whole - 1) > _SLACK:
        raise InputError(
            f"{where}: the probabilities add up to {total:g}. Make them add up to 1, or to 100%."
        )
    notes = [f"The probabilities add up to {total:g} and were scaled to {whole}."]
    return shares / total, notes if abs(total / whole - 1) > 1e-6 else []


def _probability(cell: str) -> float:
    try:
        value = read_decimal(cell.removesuffix("%").strip())
    except ValueError:
        value = -1
    if not 0 <= value <= 100:
        raise ValueError(f"{cell!r} is not a probability. Write 0.25 or 25%.")
    return value / 100 if cell.endswith("%") else value
