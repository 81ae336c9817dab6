"""Five users on one server, with the cores idle and while a sixth user's run takes them all."""

import time
from collections import deque
from dataclasses import dataclass, field
from random import Random
from statistics import median
from typing import NamedTuple

from playwright.sync_api import BrowserContext, Page

from benchmarks import stopwatch
from benchmarks.browsing import STEPS, chromium, new_tab, open_step, served, settle
from benchmarks.tables import Report, Row, Target, hardware_line
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.views.words import counted
from svrp_core.workspace.sessions import Session, new_session

_USERS = 5
_READING_SECONDS = (2, 6)  # between an answer and the same user's next action
_PATIENCE_SECONDS = 120
_POLL_SECONDS = 0.1
_MOST_SLOWDOWN = 1.5  # of the median
_MOST_SECONDS = 5


class Timing(NamedTuple):
    action: str
    seconds: float


@dataclass
class _User:
    page: Page
    to_do: deque[str | int]  # a page to open, or an end to slide to
    due: float  # the time of the next action, or when the present one is given up
    awaited: str | None = None
    timings: list[Timing] = field(default_factory=list)

    def go_on(self, random: Random) -> None:
        """Never waits for an answer, so that the users' actions overlap."""
        now = time.monotonic()
        if self.awaited and (seconds := stopwatch.seconds_taken(self.page)):
            self.timings.append(Timing(self.awaited, seconds))
            self.awaited, self.due = None, now + random.uniform(*_READING_SECONDS)
        elif self.awaited and now > self.due:
            raise TimeoutError(f"No answer to {self.awaited} at {self.page.url}.")
        elif self.to_do and now > self.due:
            self._begin(self.to_do.popleft())
            self.due = now + _PATIENCE_SECONDS

    def _begin(self, action: str | int) -> None:
        if isinstance(action, str):
            self.awaited = "opening a page"
            stopwatch.begin_opening(self.page, action)
        else:
            self.awaited = "the λ slider"
            stopwatch.begin_sliding(self.page, action)


def crowd_report(result: Result, rounds: int) -> Report:
    with served() as address, chromium() as browser:
        tabs = [new_tab(browser) for _ in range(_USERS)]
        for tab in tabs:  # so that loading the pages' code counts against neither case
            stopwatch.enter_solved_session(tab, address, result)
            for title in STEPS:
                open_step(tab, title)
        idle = _timings(tabs, address, result, rounds)
        session = _begin_solving(browser, address, result.problem)
        solving = _timings(tabs, address, result, rounds)
        run = session.active_run()
        progress = session.progress(run.id) if run else None
    if progress is None:
        raise RuntimeError("The run ended before the users did.")
    method = (
        f"{_USERS} users, each in a browser context and a new session, open every page and move "
        f"the λ slider, in {counted(rounds, 'round')}, and read for {_READING_SECONDS[0]} to "
        f"{_READING_SECONDS[1]} s between actions. Then they do so again while a sixth watches a "
        f"run on all cores. It did {progress.iterations / progress.seconds:,.0f} iterations a "
        f"second, against {result.iterations / result.seconds:,.0f} alone. The browser shares the "
        f"server's cores. {hardware_line(['streamlit'])}"
    )
    return Report("Five users", method, *_compared(idle, solving))


def _timings(tabs: list[Page], address: str, result: Result, rounds: int) -> list[Timing]:
    random, timings = Random(0), []
    for _ in range(rounds):
        for tab in tabs:
            stopwatch.enter_solved_session(tab, address, result)
        users = [
            _User(tab, _tour(result, random), time.monotonic() + random.uniform(*_READING_SECONDS))
            for tab in tabs
        ]
        while any(user.to_do or user.awaited for user in users):
            for user in users:
                user.go_on(random)
            time.sleep(_POLL_SECONDS)
        timings += [timing for user in users for timing in user.timings]
    return timings


def _tour(result: Result, random: Random) -> deque[str | int]:
    actions: deque[str | int] = deque()
    for title in random.sample(STEPS, len(STEPS)):
        actions.append(title)
        if title == "Trade-offs":
            actions.extend(stopwatch.slider_ends(result) * 2)
    return actions


def _begin_solving(browser: BrowserContext, address: str, problem: Problem) -> Session:
    session, page = new_session(problem), new_tab(browser)
    session.save_settings(SearchSettings(time_limit=3600))
    page.goto(f"{address}/Solve?session={session.id}")
    settle(page)
    page.locator("button").filter(has_text="play_arrow", visible=True).click()
    page.get_by_text("Best so far").wait_for()
    return session


def _compared(idle: list[Timing], solving: list[Timing]) -> tuple[list[list[Row]], list[Target]]:
    rows: list[Row] = []
    targets = []
    for action in sorted({timing.action for timing in idle}):
        before, during = (
            [t.seconds for t in case if t.action == action] for case in (idle, solving)
        )
        rows += [
            {
                "action": action,
                "cores": case,
                "times": len(seconds),
                "median, s": median(seconds),
                "worst, s": max(seconds),
            }
            for case, seconds in (("idle", before), ("solving", during))
        ]
        slowdown = median(during) / median(before)
        wanted = f"{action}: the median is at most {_MOST_SLOWDOWN} times that on idle cores"
        targets.append(Target(wanted, f"{slowdown:.2f} times", slowdown <= _MOST_SLOWDOWN))
    worst = max(timing.seconds for timing in solving)
    wanted = f"nothing takes over {_MOST_SECONDS} s while the run goes on"
    return [rows], [*targets, Target(wanted, f"{worst:.2f} s", worst <= _MOST_SECONDS)]
