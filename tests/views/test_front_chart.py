import html

import pytest

from svrp_core.views.charts.front import front_chart
from svrp_core.views.highlights import Highlights


@pytest.mark.parametrize(
    ("cost", "drawn", "label"), [(140, 140, ""), (900, 130, "Off the scale, at €900, €15")]
)
def test_a_far_baseline_stands_at_the_edge_and_says_so(result, figured, cost, drawn, label):
    marks = Highlights(1, result.best, "Plan 2", [0, 1, 2], [])
    chart = front_chart(result.replace(baseline=figured(cost, 15)), ("cost", "std"), marks)
    [dot] = chart.select_traces({"name": "Made on averages"})
    assert (dot.x, dot.y, html.unescape(dot.text or "")) == ((drawn,), (15,), label)


def test_a_baseline_that_is_far_on_one_axis_stretches_neither(result, figured):
    marks = Highlights(1, result.best, "Plan 2", [0, 1, 2], [])
    chart = front_chart(result.replace(baseline=figured(145, 90)), ("cost", "std"), marks)
    [dot] = chart.select_traces({"name": "Made on averages"})
    assert (dot.x, dot.y) == ((130,), (23,))
