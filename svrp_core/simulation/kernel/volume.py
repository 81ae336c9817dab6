"""Volume beside weight. Both move with the order's size, so one stop sees a single limit."""

from numpy import float32

from svrp_core.simulation.kernel.arrays import Record
from svrp_core.simulation.kernel.compiling import inlined, inner
from svrp_core.simulation.kernel.driving import ZERO


@inlined
def load_per_trip(kind: Record, place: Record) -> float:
    """How much of this customer's goods a full vehicle holds."""
    return float(min(kind.capacity, kind.volume_capacity / max(place.bulk, 1e-30)))


@inner
def narrow_load(van: Record, width: int, place: Record) -> None:
    """Make `van.load` what weight and volume together allow for this customer."""
    per_volume = float32(1 / place.bulk)
    for day in range(width):
        van.weight[day] = van.load[day]
        van.usable[day] = min(van.load[day], van.volume[day] * per_volume)
        van.load[day] = van.usable[day]


@inner
def widen_load(van: Record, width: int, kind: Record, place: Record, returns: bool) -> None:
    """After the delivery, take it from both the weight and the volume on board."""
    bulk, per_trip = float32(place.bulk), float32(load_per_trip(kind, place))
    capacity, volume_capacity = float32(kind.capacity), float32(kind.volume_capacity)
    for day in range(width):
        refilled = returns & (van.trips[day] > 0)
        given = (per_trip if refilled else van.usable[day]) - van.load[day]
        van.load[day] = max((capacity if refilled else van.weight[day]) - given, ZERO)
        van.volume[day] = max(
            (volume_capacity if refilled else van.volume[day]) - given * bulk, ZERO
        )
