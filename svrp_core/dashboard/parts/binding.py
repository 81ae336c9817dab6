"""Widgets that show what is saved, and save what is entered.

Only a user's edit writes, and only its own value. So a widget's state can never undo a change
that was made on another page, in another tab or by loading a file.
"""

import re
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import streamlit as st

from svrp_core.dashboard.parts.text import plain, show_error
from svrp_core.model.base import InputError

_FIELD_NAME = re.compile(r"^[a-z_.\d]+(?= should)")


@dataclass
class _Widget:
    key: str
    saved: object  # when it was last drawn
    refusal: str = ""  # of what it holds


@contextmanager
def bound(
    label: str,
    saved: object,
    save: Callable[[Any], None],
    *,
    name: str = "",
    is_assumed: bool = False,
) -> Iterator[dict[str, Any]]:
    """The label, key and callback for a widget. An entry that `save` refuses stays, with why.

    Give a `name` where the label isn't the only one of its kind on the page.
    """
    widget = _widget(name or f"choice.{label}", saved)

    def try_saving() -> bool:
        try:
            save(st.session_state[widget.key])
            widget.refusal = ""
        except InputError as error:
            widget.refusal = _FIELD_NAME.sub("The value", str(error))
        return not widget.refusal

    if widget.refusal and try_saving():  # another field has made room for it
        st.rerun()
    # Even an equal value is assigned, or a widget that the browser has dropped and made
    # again would show its default, and then save it.
    st.session_state[widget.key] = st.session_state[widget.key] if widget.refusal else saved
    badge = " :orange-badge[assumed]" * is_assumed
    with st.container():
        yield {"label": plain(label) + badge, "key": widget.key, "on_change": try_saving}
        if widget.refusal:
            show_error(f"Not saved. {widget.refusal}")


def _widget(name: str, saved: object) -> _Widget:
    """A value that changed elsewhere gets a new widget.

    The browser sends all widgets' values with each click. Until it has heard of the change,
    the old widget's value would look like an edit, and be saved.
    """
    widget: _Widget | None = st.session_state.get(f"{name}.widget")
    if widget is None or widget.key not in st.session_state:
        widget = _Widget(name, saved)
    elif saved not in (widget.saved, st.session_state[widget.key]):
        widget = _Widget(f"{name}.{secrets.token_hex(4)}", saved)
    widget.saved = saved
    st.session_state[f"{name}.widget"] = widget
    return widget
