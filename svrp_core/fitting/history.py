"""Past orders by day, and which of the days count."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from svrp_core.fitting.options import WEEKDAYS, HistoryOptions
from svrp_core.model.base import InputError, listed
from svrp_core.model.uncertainty import PastDays
from svrp_core.simulation.kernel.arrays import Doubles

_CLOSED_SHARE = 0.05  # of the usual number of orders; a stray order doesn't make an open day
_UNLIKE = 0.25  # a weekday whose total is this far from the others' is pointed out


@dataclass(frozen=True)
class History:
    name: str  # of the file, for messages
    ids: tuple[str, ...]  # the problem's customers that it has
    labels: tuple[str, ...]  # ISO dates in order, or the file's own names for its days
    orders: Doubles  # [day, id]; 0 is no order
    activity: Doubles  # [day]: how many orders, those of unlisted customers too
    probabilities: Doubles | None = None  # only in a scenario table

    def only(self, days: NDArray[np.bool_]) -> "History":
        return replace(
            self,
            labels=tuple(label for label, kept in zip(self.labels, days, strict=True) if kept),
            orders=self.orders[days],
            activity=self.activity[days],
        )

    def past_days(self) -> PastDays:
        chances = () if self.probabilities is None else self.probabilities.tolist()
        values = {"ids": self.ids, "labels": self.labels, "probabilities": chances}
        return PastDays.parse(values | {"orders": self.orders.tolist()}, self.name)


def dates_of(labels: Sequence[str]) -> list[date]:
    """Empty unless every label is a date."""
    try:
        dates = [date.fromisoformat(label) for label in labels]
    except ValueError:
        return []
    return dates if [day.isoformat() for day in dates] == list(labels) else []


def span(labels: Sequence[str]) -> str:
    days = "1 day" if len(labels) == 1 else f"{len(labels):,} days"
    return f"{days} ({labels[0]} to {labels[-1]})" if len(labels) > 1 else f"{days} ({labels[0]})"


def weekday_names(weekdays: Sequence[int]) -> str:
    names = [f"{WEEKDAYS[weekday]}s" for weekday in sorted(weekdays)]
    if len(names) > 2 and max(weekdays) - min(weekdays) == len(names) - 1:
        return f"{names[0]} to {names[-1]}"
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def open_days(history: History, weekdays: Sequence[int]) -> tuple[History, list[str]]:
    """The days on the wanted weekdays, without those on which the business was closed."""
    dates, notes = dates_of(history.labels), []
    if weekdays and not dates:
        raise InputError(
            f"{history.name} has no dates, so weekdays can't be chosen. Leave out --weekdays."
        )
    wanted = np.array([day.weekday() in weekdays for day in dates] if weekdays else True)
    usual = np.median(history.activity[history.activity > 0]) if history.activity.any() else 0
    closed = history.activity <= _CLOSED_SHARE * usual
    kept = history.only(wanted & ~closed)
    if not kept.orders.any():
        where = f" on {weekday_names(weekdays)}" if weekdays else ""
        raise InputError(
            f"{history.name} has no orders from these customers{where}. "
            f"Choose {'other weekdays' if weekdays else 'another file'}."
        )
    if weekdays:
        notes.append(f"Only {weekday_names(weekdays)} of the history count.")
    if left_out := _closed_days(history, kept, weekdays):
        notes.append(f"Left out as closed, with no or hardly any orders: {left_out}.")
    return kept, notes


def fitting_days(history: History, options: HistoryOptions) -> tuple[History, list[str]]:
    """The open days that shape the plans: all but the latest `hold_out`."""
    history, notes = open_days(history, options.weekdays)
    count = len(history.labels) - options.hold_out
    if options.hold_out:
        if count < 1 or not history.orders[:count].any():
            raise InputError(
                f"{history.name} has {span(history.labels)}, so holding out {options.hold_out} "
                "leaves no orders to fit. Hold out fewer (--hold-out)."
            )
        notes.append(f"Held out for a back-test: {span(history.labels[count:])}.")
        history = history.only(np.arange(len(history.labels)) < count)
    return history, notes + _unlike_weekdays(history)


def _closed_days(history: History, kept: History, weekdays: Sequence[int]) -> str:
    """In words. A list of orders has no rows for a closed day, so gaps in the calendar count."""
    dates = dates_of(history.labels)
    if not dates:
        open_labels = set(kept.labels)
        return listed([label for label in history.labels if label not in open_labels])
    calendar = (dates[0] + timedelta(step) for step in range((dates[-1] - dates[0]).days + 1))
    open_dates = set(dates_of(kept.labels))
    closed = [d for d in calendar if d not in open_dates and d.weekday() in (weekdays or range(7))]
    always = {day.weekday() for day in closed} - {day.weekday() for day in open_dates}
    single = [day.isoformat() for day in closed if day.weekday() not in always]
    parts = [
        f"all {weekday_names(sorted(always))}" if always else "",
        listed(single).replace("'", ""),
    ]
    return "; ".join(filter(None, parts))


def _unlike_weekdays(history: History) -> list[str]:
    weekdays = np.array([day.weekday() for day in dates_of(history.labels)], int)
    totals, unlike = history.orders.sum(axis=1), []
    for weekday in np.unique(weekdays):
        own, others = totals[weekdays == weekday], totals[weekdays != weekday]
        if len(own) < 2 or len(others) < 4 or not np.median(others):
            continue
        gap = own.mean() - np.median(others)
        noise = np.sqrt(own.var(ddof=1) / len(own) + others.var(ddof=1) / len(others))
        if abs(gap) > max(_UNLIKE * np.median(others), 4 * noise):
            unlike.append(f"{WEEKDAYS[weekday]}s bring {own.mean() / np.median(others):.0%}")
    if not unlike:
        return []
    return [
        f"{' and '.join(unlike)} of a usual day's orders. One plan for all days fits none well: "
        "plan for like days by choosing weekdays (--weekdays)."
    ]
