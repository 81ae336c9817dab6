"""How much of an old plan may move."""

from typing import Annotated, Literal

from pydantic import Field

from svrp_core.model.base import Frozen
from svrp_core.model.problem import MOST_CUSTOMERS

Move = Literal["none", "order", "nearby", "all"]


class Freedom(Frozen):
    """What may change for the old stops. The problem's own locks hold in every case.

    none: they keep their vehicle and their order, so the changes are only fitted in.
    order: they keep their vehicle, in any order.
    nearby: as none, except for the `nearby` stops that are nearest to the changes.
    all: anything may move.
    """

    move: Move = "order"
    nearby: Annotated[int, Field(ge=1, le=MOST_CUSTOMERS)] = 10
