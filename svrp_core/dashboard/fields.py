"""Inputs that show what is saved, and save what is entered.

Only a user's edit writes, and only its own value. So a widget's state can never undo a change
that was made on another page, in another tab or by loading a file.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any

import streamlit as st

from svrp_core.dashboard.text import plain, show_error
from svrp_core.model.assumptions import assumptions
from svrp_core.model.base import LARGEST, InputError
from svrp_core.model.problem import Problem
from svrp_core.workspace.edits import stated_name, value_at, with_search_value, with_stated
from svrp_core.workspace.sessions import Session

_FIELD_NAME = re.compile(r"^[a-z_.\d]+(?= should)")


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

    @contextmanager
    def bound(
        self,
        label: str,
        path: str,
        shown: Any,
        to_saved: Callable[[Any], Any] = _same,
        widget: str = "",
    ) -> Iterator[dict[str, Any]]:
        """The label, key and callback for any widget. A refused entry stays, with the reason.

        `widget` names the second of two widgets that show one value.
        """
        key = f"{self.name}.{widget or path}"
        refusal = f"{key}.refusal"

        def save() -> bool:
            try:
                self.write(path, to_saved(st.session_state[key]))
            except InputError as error:
                st.session_state[refusal] = _FIELD_NAME.sub("The value", str(error))
                return False
            st.session_state.pop(refusal, None)
            return True

        if key not in st.session_state:
            st.session_state.pop(refusal, None)
        if refusal in st.session_state and save():  # another field has made room for it
            st.rerun()
        # Even an equal value is assigned, or a widget that the browser has dropped and made
        # again would show its default, and then save it.
        st.session_state[key] = st.session_state[key] if refusal in st.session_state else shown
        badge = " :orange-badge[assumed]" if stated_name(path) in self.assumed else ""
        with st.container():
            yield {"label": plain(label) + badge, "key": key, "on_change": save}
            if refusal in st.session_state:
                show_error(f"Not saved. {st.session_state[refusal]}")


def problem_fields(session: Session, problem: Problem) -> Fields:
    def write(path: str, value: Any) -> None:
        session.save_problem(with_stated(session.problem or problem, path, value))

    return Fields("problem", lambda path: value_at(problem, path), write, assumptions(problem))


def settings_fields(session: Session) -> Fields:
    settings = session.settings

    def write(path: str, value: Any) -> None:
        session.save_settings(with_search_value(session.settings, path, value))

    return Fields("settings", lambda path: value_at(settings, path), write)


def bound(
    label: str, saved: object, save: Callable[[Any], None]
) -> AbstractContextManager[dict[str, Any]]:
    """The label, key and callback of a widget that shows a saved value and saves each change."""
    fields = Fields("choice", lambda _: saved, lambda _, value: save(value))
    return fields.bound(label, label, saved)
