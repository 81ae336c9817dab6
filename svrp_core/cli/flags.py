"""The flags that several commands share. Their docstrings are the text of --help."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

from cyclopts import Group, Parameter, Token

from svrp_core.fitting.options import DateOrder, HistoryOptions
from svrp_core.formats.options import DistanceUnit, DurationUnit, LoadOptions, TimeUnit
from svrp_core.methods.registry import method_info
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.published import MODELS
from svrp_core.model.search_settings import OBJECTIVES, Algorithm, SearchSettings
from svrp_core.model.travel import Rounding

Model = TypeVar("Model", bound=Frozen)


def _whole_number(_: type, tokens: Sequence[Token]) -> int:
    """Cyclopts on its own would round 2.5."""
    text = tokens[-1].value
    with suppress(ValueError):
        return int(text)
    with suppress(ValueError):
        if float(text).is_integer():  # such as 1e6
            return int(float(text))
    raise ValueError("Write a whole number, such as 12.")


WHOLE = Parameter(converter=_whole_number)
OWN = Group("Options", sort_key=0)
_SEARCH, _SCORING, _PROBLEM, _TABLE, _ROADS, _HISTORY = (
    Parameter(group=Group(title, sort_key=place))
    for place, title in enumerate(
        ("Search", "Scoring", "The problem", "Reading a table", "Roads", "Past orders"), 1
    )
)
_MODEL = Parameter(help=f"A published model in place of the defaults: {', '.join(MODELS)}.")
_OBJECTIVES = Parameter(help=f"One to four, with commas between, of {', '.join(OBJECTIVES)}.")


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class InputFlags:
    model: Annotated[str | None, _PROBLEM, _MODEL] = None
    settings: Annotated[Path | None, _PROBLEM] = None
    "A TOML file with anything that the dashboard can set. Flags win over it."
    capacity: Annotated[float | None, _PROBLEM] = None
    "What a vehicle holds."
    vehicles: Annotated[int | None, WHOLE, _PROBLEM] = None
    "How many vehicles there are. Without it, as many as needed."
    shift: Annotated[float | None, _PROBLEM] = None
    "Minutes before overtime begins."
    depot: Annotated[str | None, _PROBLEM] = None
    "The id of the depot's row, where the file doesn't say."
    rounding: Annotated[Rounding | None, _PROBLEM] = None
    "Of a benchmark file's distances; dimacs truncates to one decimal."

    columns: Annotated[tuple[str, ...], _TABLE] = ()
    "NAME=HEADER takes a column for a meaning, as in demand=Pallets; NAME= takes none. Repeatable."
    sheet: Annotated[str | None, _TABLE] = None
    "The workbook's sheet of customers."
    encoding: Annotated[str | None, _TABLE] = None
    "Of a text file that isn't UTF-8, such as cp1252."
    decimal: Annotated[Literal[".", ","] | None, _TABLE] = None
    "The decimal mark, where the file doesn't settle it."
    time_unit: Annotated[TimeUnit | None, _TABLE] = None
    "Of windows that are bare numbers."
    fix_coordinates: Annotated[bool, _TABLE] = False
    "Turn swapped lat and lon round, and drop the location of rows at 0, 0."
    geocode: Annotated[bool, _TABLE] = False
    "Send the addresses of rows without coordinates to a geocoding service."

    distances: Annotated[Path | None, _ROADS] = None
    "A matrix of distances."
    durations: Annotated[Path | None, _ROADS] = None
    "A matrix of driving times."
    distance_unit: Annotated[DistanceUnit | None, _ROADS] = None
    "The unit of the distances."
    duration_unit: Annotated[DurationUnit | None, _ROADS] = None
    "The unit of the driving times."
    osrm: Annotated[str | None, _ROADS] = None
    "The URL of an OSRM server to ask for distances and times."
    trips: Annotated[Path | None, _ROADS] = None
    "Planned against actual minutes of past trips, to fit driving times to."

    history: Annotated[Path | None, _HISTORY] = None
    "Past orders to fit demand to, or a table of scenarios."
    weekdays: Annotated[str | None, _HISTORY] = None
    "Use only these days, as in mon-fri."
    hold_out: Annotated[int | None, WHOLE, _HISTORY] = None
    "Keep this many of the latest days out of the fit, for a back-test."
    resample: Annotated[bool, _HISTORY] = False
    "Draw whole past days instead of fitting. Figures are then in-sample."
    date_order: Annotated[DateOrder | None, _HISTORY] = None
    "Of dates such as 03/04/2026, where the file doesn't settle it."

    def options(self) -> LoadOptions:
        _parsed(HistoryOptions, {"weekdays": self.weekdays or ""})
        return _parsed(LoadOptions, _given(self) | {"columns": _pairs(self.columns, "--columns")})


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class ScoringFlags:
    days: Annotated[int | None, WHOLE, _SCORING] = None
    "Fresh days for the reported figures; 10,000 by default."
    seed: Annotated[int | None, WHOLE, _SCORING] = None
    "The same seed draws the same days; 0 by default."
    on_time_target: Annotated[float | None, _SCORING] = None
    "The least share of days on which each stop is on time, such as 0.95."
    stockout_target: Annotated[float | None, _SCORING] = None
    "The most share of days on which a route runs short, such as 0.05."

    def over(self, search: Mapping[str, Any]) -> SearchSettings:
        """The settings of a [search] table, with these flags winning."""
        values = _given(self)
        targets = dict(search.get("targets", {}))
        for name in ("on_time", "stockout"):
            if f"{name}_target" in values:
                targets[name] = values.pop(f"{name}_target")
        return _parsed(SearchSettings, {**search, **values, "targets": targets})


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class SearchFlags:
    algorithm: Annotated[Algorithm | None, _SEARCH] = None
    "The default search is auto; the others are methods from papers."
    objectives: Annotated[str | None, _SEARCH, _OBJECTIVES] = None
    risk: Annotated[float | None, _SEARCH] = None
    "λ: the recommended plan has the least mean + λ·std of cost; 1 by default."
    time_limit: Annotated[float | None, _SEARCH] = None
    "Seconds for searching and scoring; 30 by default."
    iterations: Annotated[int | None, WHOLE, _SEARCH] = None
    "Stop after this many. Without a time limit, the run is repeatable."
    workers: Annotated[int | None, WHOLE, _SEARCH] = None
    "Cores to use; all by default."
    parameter: Annotated[tuple[str, ...], _SEARCH] = ()
    "NAME=VALUE sets a parameter of the algorithm. Repeatable."

    def over(self, settings: SearchSettings) -> SearchSettings:
        values = dict(settings) | _given(self)
        if self.objectives is not None:
            values["objectives"] = [name.strip() for name in self.objectives.split(",")]
        changes = _pairs(values.pop("parameter"), "--parameter")
        given = settings.parameters | {n.replace("-", "_"): v for n, v in changes.items()}
        algorithm = values["algorithm"]
        parameters = method_info(algorithm).parameters.parse(given, f"Parameters of {algorithm}")
        values["parameters"] = parameters.model_dump(exclude_unset=True, exclude_none=True)
        return _parsed(SearchSettings, values)


def _given(flags: Any) -> dict[str, Any]:
    return {name: value for name, value in asdict(flags).items() if value is not None}


def _pairs(items: Iterable[str], flag: str) -> dict[str, str]:
    pairs = {}
    for item in items:
        name, equals, value = item.partition("=")
        if not (equals and name.strip()):
            raise InputError(f"{flag} {item} is not a name with a value. Write {flag} NAME=VALUE.")
        pairs[name.strip()] = value.strip()
    return pairs


def _parsed(model: type[Model], values: Mapping[str, Any]) -> Model:
    """Faults are named by their flag, not by the field that it sets."""

    def flag(fault: re.Match[str]) -> str:
        name = f"{fault['target']}_target" if fault["target"] else fault["field"]
        return f"--{name.replace('_', '-')}"

    try:
        return model.parse(values)
    except InputError as error:
        place = r"(?m)^(?:targets\.(?P<target>\w+)|(?P<field>[a-z_]+)[.\d]*)"
        raise InputError(re.sub(place, flag, str(error))) from None
