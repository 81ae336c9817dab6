"""How much of an old plan may move."""

from typing import Annotated, Literal

from pydantic import Field

from svrp_core.model.base import Frozen
from svrp_core.model.problem import MOST_CUSTOMERS

Keep = Literal["order", "vehicles", "most", "nothing"]


class Freedom(Frozen):
    """What the old stops keep. The problem's own locks hold in every case.

    order: their vehicle and their order, so the changes are only fitted in.
    vehicles: their vehicle, in any order.
    most: their vehicle and order, except the `nearby` stops that are nearest to the changes.
    nothing: anything may move.
    """

    keep: Keep = "vehicles"
    nearby: Annotated[int, Field(ge=1, le=MOST_CUSTOMERS)] = 10
