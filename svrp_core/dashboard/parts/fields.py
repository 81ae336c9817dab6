"""Inputs for the values of a problem or of the settings, each named by its path."""

from collections.abc import Callable, Collection, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

import streamlit as st

from svrp_core.dashboard.parts.binding import bound
from svrp_core.dashboard.parts.text import plain
from svrp_core.model.assumptions import assumptions
from svrp_core.model.base import LARGEST, InputError
from svrp_core.model.problem import Problem
from svrp_core.workspace.edits import (
    path_now,
    stated_name,
    value_at,
    with_search_value,
    with_stated,
)
from svrp_core.workspace.sessions import Session


def _same(value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Fields:
    name: str
    read: Callable[[str], Any]
    write: Callable[[str, Any], None]  # raises InputError
    assumed: Collection[str] = ()

    def number(
        self,
        label: str,
        path: str,
        help: str | None = None,
        *,
        blank: str | None = None,
        low: float = 0,
        high: float = LARGEST,
        step: float = 1,
        scale: float = 1,
        disabled: bool = False,
    ) -> None:
        """`blank` says what an empty field means, where it may be empty. `scale` is for showing."""
        saved = self.read(path)
        shown = None if saved is None else float(f"{saved * scale:.12g}")
        with self.bound(label, path, shown, lambda new: new and new / scale) as binding:
            st.number_input(
                min_value=float(min(low, shown or low)),
                max_value=float(max(high, shown or high)),
                value=None if blank else "min",
                step=float(step),
                format="%g",
                placeholder=blank,
                disabled=disabled,
                help=help,
                **binding,
            )

    def percent(
        self,
        label: str,
        path: str,
        help: str | None = None,
        high: float = 500,
        step: float = 5,
        **options: Any,
    ) -> None:
        self.number(f"{label} (%)", path, help, high=high, scale=100, step=step, **options)

    def whole(
        self, label: str, path: str, help: str | None = None, blank: str | None = None
    ) -> None:
        with self.bound(label, path, self.read(path)) as binding:
            st.number_input(
                value=None if blank else "min", step=1, placeholder=blank, help=help, **binding
            )

    def text(self, label: str, path: str, help: str | None = None) -> None:
        with self.bound(label, path, self.read(path), str.strip) as binding:
            st.text_input(help=help, **binding)

    def toggle(self, label: str, path: str, help: str | None = None) -> None:
        with self.bound(label, path, self.read(path)) as binding:
            st.toggle(help=help, **binding)

    def choice(
        self, label: str, path: str, options: Mapping[Any, str], help: str | None = None
    ) -> None:
        """`options` gives the words for each value, which must differ. None may be a value."""
        values = {words: value for value, words in options.items()}
        with self.bound(label, path, options[self.read(path)], values.__getitem__) as binding:
            st.selectbox(options=list(values), help=help, **binding)

    def bound(
        self,
        label: str,
        path: str,
        shown: Any,
        to_saved: Callable[[Any], Any] = _same,
        widget: str = "",
    ) -> AbstractContextManager[dict[str, Any]]:
        """For any other widget. `widget` names the second of two that show one value."""
        return bound(
            label,
            shown,
            lambda new: self.write(path, to_saved(new)),
            name=f"{self.name}.{widget or path}",
            is_assumed=stated_name(path) in self.assumed,
        )


def problem_fields(session: Session, problem: Problem) -> Fields:
    def write(path: str, value: Any) -> None:
        with session.editing():
            now = session.require_problem()
            try:
                path = path_now(problem, now, path)
            except InputError as error:  # its field has gone, or shows another kind by now
                st.toast(plain(f"Not saved. {error}"), icon=":material/error:", duration="long")
            else:
                session.save_problem(with_stated(now, path, value))

    return Fields("problem", lambda path: value_at(problem, path), write, assumptions(problem))


def settings_fields(session: Session) -> Fields:
    settings = session.settings

    def write(path: str, value: Any) -> None:
        session.change_settings(lambda now: with_search_value(now, path, value))

    return Fields("settings", lambda path: value_at(settings, path), write)
