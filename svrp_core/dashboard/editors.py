"""Editable tables that save each edit, and keep one that can't be saved yet as a draft."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
import streamlit as st

from svrp_core.dashboard.text import show_error
from svrp_core.model.problem import Problem
from svrp_core.workspace.drafts import Draft, discard_draft, draft_of, save_rows
from svrp_core.workspace.rows import TIMES, Row, Rows
from svrp_core.workspace.sessions import Session

_TEXT = ("id", "name", "address", "demand_distribution", *TIMES)


@dataclass
class _Editor:
    """The widget keeps edits relative to its first rows, so these must stay as they were."""

    frame: pd.DataFrame
    entered: list[Row]  # what it showed last
    saved: list[Row]  # what the problem held then
    key: str = field(default_factory=lambda: f"editor-{secrets.token_hex(4)}")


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
    draft = draft_of(session, problem, rows)
    editor = _editor(f"table.{name}", rows, rows.of(problem), draft)
    with st.container(key=f"table-{name}"):
        frame = st.data_editor(
            editor.frame,
            key=editor.key,
            column_order=list(columns),
            column_config=dict(columns),
            hide_index=True,
            placeholder="",
            height=height,
            num_rows=num_rows,
        )
    if (entered := _rows_of(frame)) != editor.entered:
        editor.saved = rows.of(save_rows(session, problem, rows, entered))
        editor.entered = entered
        st.rerun()
    if draft:
        show_error(f"Your edits are kept, but not in use yet.\n{draft.fault}")
        buttons = st.container(horizontal=True)
        if buttons.button("Try again", key=f"retry-{name}", icon=":material/refresh:"):
            save_rows(session, problem, rows, draft.rows)  # its cause may have been elsewhere
            st.rerun()
        if buttons.button("Discard these edits", key=f"discard-{name}", icon=":material/undo:"):
            discard_draft(session, rows)
            del st.session_state[f"table.{name}"]
            st.rerun()


def time_column(problem: Problem, label: str) -> Any:
    how = "In minutes." if problem.benchmark else "As 08:30, or 01:30+1 for the next day."
    return st.column_config.TextColumn(label, help=how, width=68)


def _editor(key: str, rows: Rows, saved: list[Row], draft: Draft | None) -> _Editor:
    editor: _Editor | None = st.session_state.get(key)
    if editor is None or editor.saved != saved or editor.key not in st.session_state:
        types = {name: "string" if name in _TEXT else "float" for name in rows.kind.model_fields}
        frame = pd.DataFrame(draft.rows if draft else saved, columns=list(types)).astype(types)
        editor = st.session_state[key] = _Editor(frame, _rows_of(frame), saved)
    return editor


def _rows_of(frame: pd.DataFrame) -> list[Row]:
    names = [str(name) for name in frame.columns]
    cells = np.where(frame.isna(), np.array(None), frame.to_numpy(object))
    return [dict(zip(names, row, strict=True)) for row in cells.tolist()]
