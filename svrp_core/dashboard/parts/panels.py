"""Small parts that Trade-offs, Routes and Stress test share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.parts.text import plain, showing_errors
from svrp_core.methods.registry import method_info
from svrp_core.views.words import LABELS, MEANINGS
from svrp_core.workspace.runs import Run

_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
}
_ROW_HEIGHT = 30


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config=_CONFIG)


def plan_chart(choice: Choice, figure: go.Figure, key: str) -> None:
    """A click on a point picks the plan whose index is the point's custom data."""

    def pick() -> None:
        for point in st.session_state[key].selection.points[:1]:
            if index := point.get("customdata"):
                choice.pick(choice.ref_to(int(index[0] if isinstance(index, list) else index["0"])))

    st.plotly_chart(figure, key=key, config=_CONFIG, on_select=pick, selection_mode="points")


def table(rows: Sequence[Mapping[str, object]], most_rows: int = 12, **options: Any) -> Any:
    """`st.dataframe`, which unlike `st.table` reads no Markdown in its cells."""
    height = _ROW_HEIGHT * min(len(rows), most_rows) + 36
    return st.dataframe(rows, hide_index=True, row_height=_ROW_HEIGHT, height=height, **options)


def lazy_tabs(key: str, panels: Mapping[str, Callable[[], None]]) -> None:
    """Only the open tab is worked out."""
    tabs = st.tabs(list(panels), key=key, on_change="rerun")
    for tab, panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab, showing_errors():
                panel()


def objective_box(label: str, options: Sequence[Any], default: Any, key: str) -> Any:
    current = st.session_state.get(key)
    st.session_state[key] = current if current in options else default
    meaning = MEANINGS.get(st.session_state[key])
    return st.selectbox(
        label, options, format_func=LABELS.__getitem__, key=key, help=meaning, persist_state="page"
    )


def answer(headline: str, explanation: str) -> None:
    """What a page leads with. Both may hold users' text."""
    with st.container(key="answer", gap="xxsmall"):
        st.subheader(plain(headline), anchor=False)
        st.markdown(plain(explanation))


def run_name(run: Run) -> str:
    return f"{run.label} · {method_info(run.settings.algorithm).title.partition(' (')[0]}"
