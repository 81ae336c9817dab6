"""The strip under the λ slider. It is HTML, as that redraws much faster than a chart."""

from collections.abc import Sequence

from svrp_core.decision.preferences import Reign
from svrp_core.views import palette
from svrp_core.views.words import plan_name

_ROOM_FOR_NAME, _ROOM_FOR_NUMBER = 0.14, 0.04  # shares of the strip's width
_CELL = "overflow:hidden;white-space:nowrap;text-align:center;border-radius:4px;min-width:3px"


def reign_strip(reigns: Sequence[Reign], current: int) -> str:
    """A block for each plan, as wide as the range of λ over which it is recommended."""
    top = reigns[-1].last
    starts = [reign.first for reign in reigns]
    cells = []
    for reign, end in zip(reigns, [*starts[1:], top], strict=True):
        share, name = (end - reign.first) / top, plan_name(reign.plan)
        text = (
            name if share >= _ROOM_FOR_NAME else str(reign.plan + 1) * (share >= _ROOM_FOR_NUMBER)
        )
        colours = f"background:{palette.translucent(palette.PLAN, 0.25)}"
        if reign.plan == current:
            colours = f"background:{palette.RECOMMENDED};color:#111;font-weight:600"
        cells.append(
            f'<div title="{name} wins from λ = {reign.first:g} to {reign.last:g}" '
            f'style="flex:{share:.4f} 1 0;{_CELL};{colours}">{text}</div>'
        )
    row = "display:flex;gap:2px;font-size:0.8rem;line-height:1.6rem;height:1.6rem"
    return f'<div class="reigns" style="{row}">{"".join(cells)}</div>'
