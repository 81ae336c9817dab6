import weakref

from svrp_core.dashboard.chosen.remembering import MOST_RUNS, per_run


class Run:
    pass


def test_runs_share_nothing_and_only_the_latest_are_kept_alive():
    @per_run(2)
    def figure(run, number):
        return object()

    mine, theirs = Run(), Run()
    first = figure(mine, 1)
    assert first not in [figure(theirs, number) for number in range(5)]
    assert figure(mine, 1) is first
    mine = weakref.ref(mine)
    for _ in range(MOST_RUNS):
        figure(Run(), 1)
    assert mine() is None
