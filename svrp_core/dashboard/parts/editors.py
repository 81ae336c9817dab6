"""Editable tables that save each edit, and keep one that can't be saved yet as a draft."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
import streamlit as st

from svrp_core.dashboard.parts.text import show_error
from svrp_core.model.problem import Problem
from svrp_core.workspace.drafts import discard_draft, draft_of, save_rows
from svrp_core.workspace.merging import Shown, merged
from svrp_core.workspace.rows import TEXTS, Row, Rows
from svrp_core.workspace.sessions import Session


@dataclass
class _Editor:
    """The widget keeps edits relative to its first rows, so these must stay as they were."""

    frame: pd.DataFrame
    entered: Shown  # what it showed last
    stored: list[Row]  # what the draft or else the problem held then
    is_merged: bool = False  # with another tab's edits, which it doesn't show
    has_news: bool = False  # an edit has come in, and is not stored yet
    key: str = field(default_factory=lambda: f"editor-{secrets.token_hex(4)}")

    def note_edit(self) -> None:
        self.has_news = True


def edit_rows(
    session: Session,
    problem: Problem,
    rows: Rows,
    columns: Mapping[str, Any],
    *,
    name: str,
    height: int | Literal["auto"] = "auto",
    num_rows: Literal["dynamic", "fixed"] = "dynamic",
) -> None:
    """`columns` configures the visible columns. `name` tells two tables of the same rows apart."""
    editor = _editor(f"table.{name}", rows, _stored(session, problem, rows))
    with st.container(key=f"table-{name}"):
        frame = st.data_editor(
            editor.frame,
            key=editor.key,
            on_change=editor.note_edit,
            column_order=list(columns),
            column_config=dict(columns),
            hide_index=True,
            placeholder="",
            height=height,
            num_rows=num_rows,
        )
    if (entered := _rows_of(frame)) != editor.entered:
        _store(session, problem, rows, editor, entered)
    if editor.has_news:
        editor.has_news = False
        st.rerun()
    if draft := draft_of(session, problem, rows):
        show_error(f"Your edits are kept, but not in use yet.\n{draft.fault}")
        buttons = st.container(horizontal=True)
        if buttons.button("Try again", key=f"retry-{name}", icon=":material/refresh:"):
            save_rows(session, problem, rows, draft.rows)  # its cause may have been elsewhere
            st.rerun()
        if buttons.button("Discard these edits", key=f"discard-{name}", icon=":material/undo:"):
            discard_draft(session, rows)
            st.rerun()


def time_column(problem: Problem, label: str) -> Any:
    how = "In minutes." if problem.benchmark else "As 08:30, or 01:30+1 for the next day."
    return st.column_config.TextColumn(label, help=how, width=68)


def _editor(key: str, rows: Rows, stored: list[Row]) -> _Editor:
    """A new one when the rows have changed elsewhere, but not before its own edit is stored."""
    editor: _Editor | None = st.session_state.get(key)
    is_drawn = editor and editor.key in st.session_state and not editor.is_merged
    if editor and is_drawn and (editor.has_news or editor.stored == stored):
        return editor
    types = {name: "string" if name in TEXTS else "float" for name in rows.kind.model_fields}
    frame = pd.DataFrame(stored, columns=list(types)).astype(types)
    editor = st.session_state[key] = _Editor(frame, _rows_of(frame), stored)
    return editor


def _store(session: Session, problem: Problem, rows: Rows, editor: _Editor, entered: Shown) -> None:
    stored = _stored(session, problem, rows)
    if stored == editor.stored:
        problem = save_rows(session, problem, rows, list(entered.values()))
        editor.stored = _stored(session, problem, rows)
    else:
        save_rows(session, problem, rows, merged(editor.entered, entered, editor.stored, stored))
        editor.is_merged = True
    editor.entered = entered


def _stored(session: Session, problem: Problem, rows: Rows) -> list[Row]:
    draft = draft_of(session, problem, rows)
    return draft.rows if draft else rows.of(problem)


def _rows_of(frame: pd.DataFrame) -> Shown:
    names = [str(name) for name in frame.columns]
    cells = np.where(frame.isna(), np.array(None), frame.to_numpy(object))
    return {
        label: dict(zip(names, row, strict=True))
        for label, row in zip(frame.index, cells.tolist(), strict=True)
    }
