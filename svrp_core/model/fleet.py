"""Vehicles, and what it costs to run them."""

from typing import Annotated

from pydantic import Field

from svrp_core.model.base import Amount, Frozen, Positive


class VehicleKind(Frozen):
    """Like vehicles, named `van-1`, `van-2` and so on in plans."""

    name: Annotated[str, Field(min_length=1)] = "van"
    count: Annotated[int, Field(ge=1)] | None = None  # None: as many as needed
    capacity: Positive | None = None  # None: unlimited
    volume_capacity: Positive | None = None
    reloads: Annotated[int, Field(ge=0, le=100)] = 0  # that may be planned on a route
    depot: str | None = None  # where it starts and refills; None: the first depot
    end_depot: str | None = None  # None: where it started
    ends_at_last_stop: bool = False
    shift: Positive | None = 480  # minutes before overtime begins; None: never
    route_limit: Positive | None = None  # hard limit on a route's nominal minutes
    break_after: Positive | None = None  # minutes at work; taken when the next stop is done
    break_minutes: Amount = 30
    cost_per_vehicle: Amount = 40
    cost_per_km: Amount = 0.4  # per unit of distance on planar problems
    cost_per_driving_hour: Amount = 0
    pay_per_hour: Amount = 24  # from departure to return, within the shift
    overtime_per_hour: Amount = 36  # replaces the pay after the shift

    @property
    def can_run_short(self) -> bool:
        return bool(self.capacity or self.volume_capacity)
