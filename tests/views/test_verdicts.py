import pytest

from svrp_core.model.plan import Unserved
from svrp_core.model.result import TargetCheck
from svrp_core.views.sentences.verdicts import against_baseline, cautions
from svrp_core.views.words import chance
from tests.reference.builders import plain_problem


def test_what_the_difference_buys(figured):
    problem = plain_problem(*[{}] * 10)
    plan = figured(102, 10.5, routes=([1], [2]), on_time=0.9)
    baseline = figured(110, 20, on_time=0.1, stockouts=1.5)
    assert against_baseline(problem, plan, baseline, (102, 100)) == (
        "Against the plan made on average values, it costs 2.0% more on a calm day, saves 7.3% on "
        "average and saves 18% on a bad day. It is late at 1 stop a day instead of 9, runs short "
        "0 times a day instead of 1.5 and uses 2 vehicles instead of 1."
    )
    assert "This is the plan" in against_baseline(problem, plan, plan, (1, 1))


def test_cautions_name_each_fault(figured):
    problem = plain_problem({"name": "Mill"}, {"name": "Farm"})
    missed = TargetCheck(
        target="on_time", wanted=0.95, where="1", share=0.8, ci95=(0, 1), met=False
    )
    plan = figured(1, 1).replace(
        unserved=[Unserved(id="2", reason="no road", remedy="Check its place.")],
        broken_rules=["Route 1 is too long."],
        targets=[missed, missed.replace(met=True)],
    )
    assert cautions(problem, figured(1, 1)) == []
    assert cautions(problem, plan) == [
        "This plan leaves out 1 customer: Farm. Farm: no road. Check its place.",
        "Route 1 is too long.",
        "Target missed: Mill is served on time on 80% of days, and you asked for at least 95%.",
    ]


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (1e-4, "under 0.1%"), (0.034, "3.4%"), (0.996, "99.6%"), (0.9999, "over 99.9%")],
)
def test_a_chance_is_never_rounded_to_certainty(share, text):
    assert chance(share) == text
