"""Everything that a user can say about an input besides the input itself."""

from typing import Annotated, Any, Literal

from pydantic import Field

from svrp_core.fitting.options import DateOrder, HistoryOptions
from svrp_core.formats.sources import Source
from svrp_core.formats.tables.numbers import DecimalMark
from svrp_core.model.base import Frozen, Positive
from svrp_core.model.travel import Rounding

DistanceUnit = Literal["m", "km", "mi"]
DurationUnit = Literal["s", "min", "h"]
TimeUnit = Literal["minutes", "hours", "hhmm"]


class LoadOptions(Frozen):
    """One field for each flag. What is left as None follows the file or the settings."""

    model: str | None = None
    settings: Source | dict[str, Any] | None = None
    capacity: Positive | None = None
    vehicles: Annotated[int, Field(ge=1)] | None = None
    shift: Positive | None = None
    depot: str | None = None
    rounding: Rounding | None = None

    columns: dict[str, str] = Field(default_factory=dict)  # canonical name: header, or "" for none
    sheet: str | None = None  # of the customers
    encoding: str | None = None
    decimal: DecimalMark | None = None
    time_unit: TimeUnit | None = None  # of windows that are bare numbers
    fix_coordinates: bool = False  # turn swapped rows round; look up or leave out those at 0, 0
    geocode: bool = False

    distances: Source | None = None
    durations: Source | None = None
    distance_unit: DistanceUnit | None = None
    duration_unit: DurationUnit | None = None
    osrm: str | None = None

    history: Source | None = None
    trips: Source | None = None
    weekdays: str = ""
    hold_out: Annotated[int, Field(ge=0)] = 0
    resample: bool = False
    date_order: DateOrder | None = None

    @property
    def history_options(self) -> HistoryOptions:
        shared = HistoryOptions.model_fields.keys() & LoadOptions.model_fields.keys()
        return HistoryOptions.parse({name: getattr(self, name) for name in shared})
