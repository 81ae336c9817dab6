"""Parts of a plan that the search must leave as they are."""

from typing import Literal

from pydantic import ConfigDict, Field

from svrp_core.model.base import Frozen

Keeps = Literal["vehicle", "order", "start", "route"]


class Lock(Frozen):
    """Stops that stay with one vehicle. Ids that are no longer customers are passed over.

    vehicle: anywhere on its route. order: in this order, with others between them.
    start: as the route's first stops. route: as the whole route.
    """

    model_config = ConfigDict(coerce_numbers_to_str=True)

    vehicle: str
    stops: tuple[str, ...] = Field(min_length=1)
    keeps: Keeps = "vehicle"
    reloads: tuple[str, ...] = ()  # as in a route
