"""Looks for packed arithmetic in the loops of the route kernel's machine code."""

import re
from dataclasses import dataclass
from typing import Any

import numba

from svrp_core.simulation.kernel.arrays import Days, Itinerary, Network
from svrp_core.simulation.kernel.borrowing import Borrowed
from svrp_core.simulation.kernel.driving import advance_clock
from svrp_core.simulation.kernel.entry import new_scratch
from svrp_core.simulation.kernel.route import drive_route

# On several floats at once: x86's `vaddps`, or ARM's `fadd v0.4s` and `fadd.4s`.
_PACKED = re.compile(
    r"^\s*(?:v?(add|mul|max|min|round|rndscale|fmadd|pmax)(?:\d*ps|(?<=pmax)[su]d)\b"
    r"|(fadd|fmul|fmla|fmax|fmin|frint|smax|umax)\w*\b.*\.4s)",
    re.MULTILINE,
)
# A label, then straight code, then a jump back to that label.
_TIGHT_LOOP = re.compile(r"^(\.?LBB\w+):\n((?:\s.*\n)*?)\s+(?:j|b|cb)\S*\s.*\1\n", re.MULTILINE)
_STEPS = {
    "the clock": {"fmadd", "fmla", "mul", "fmul"},
    "windows": {"max", "fmax"},
    "return trips": {"round", "rndscale", "frint"},
}
_RUSH_STEPS = {"rush hours": {"min", "fmin"}, "the latest clock": {"pmax", "smax", "umax"}}


@dataclass(frozen=True)
class DayLoops:
    packed_loops: int
    instructions: int
    bits: int
    scalar_steps: list[str]  # steps of a stop whose telltale instruction is in no packed loop

    @property
    def vectorised(self) -> bool:
        return not self.scalar_steps

    def __str__(self) -> str:
        found = f"{self.instructions} packed instructions in {self.packed_loops} inner loops"
        missing = f"; none for {', '.join(self.scalar_steps)}" if self.scalar_steps else ""
        return f"{found}, up to {self.bits} bits wide{missing}"


def inspect_day_loops(net: Network, days: Days, route: Itinerary) -> DayLoops:
    network, draws, work = (Borrowed(numba.typeof(part)) for part in (net, days, new_scratch(1)))
    return day_loops(_assembly(drive_route, network, draws, numba.int64, numba.typeof(route), work))


def inspect_rush_loops(net: Network) -> DayLoops:
    """By themselves, as the rest of a route has the same instructions."""
    types = Borrowed(numba.typeof(net)), numba.typeof(new_scratch(1).van), numba.int64
    return day_loops(_assembly(advance_clock, *types), _RUSH_STEPS)


def _assembly(kernel: Any, *signature: Any) -> str:
    """Compiles the kernel afresh with its own options, as cached code can't be inspected."""
    fresh = numba.jit(**kernel.targetoptions)(kernel.py_func)
    fresh.compile(signature)
    return str(fresh.inspect_asm(signature))


def day_loops(assembly: str, steps: dict[str, set[str]] = _STEPS) -> DayLoops:
    loops = [body for _, body in _TIGHT_LOOP.findall(assembly) if _PACKED.search(body)]
    code = "".join(loops)
    operations = [x86 or arm for x86, arm in _PACKED.findall(code)]
    return DayLoops(
        len(loops),
        len(operations),
        512 if "zmm" in code else 256 if "ymm" in code else 128,
        [step for step, telltales in steps.items() if telltales.isdisjoint(operations)],
    )
