"""On the Replan page: uploading the plan in use today, and how it compares with ours."""

import streamlit as st

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.parts.frame import page_link
from svrp_core.dashboard.parts.panels import answer, table
from svrp_core.dashboard.parts.text import bullets, plain, showing_errors
from svrp_core.decision.exploration import TODAY, Exploration
from svrp_core.decision.preferences import recommended
from svrp_core.formats.plans import read_plan
from svrp_core.formats.sources import MEGABYTE, MOST_FILE_BYTES, Upload
from svrp_core.views.sentences.today import today_faults, today_verdict
from svrp_core.views.sentences.verdicts import days_note
from svrp_core.views.tables.plans import today_rows
from svrp_core.workspace.today import Today, forget_today, save_today, today_of

_UPLOADS = "today-uploads"


def today_panel(choice: Choice) -> None:
    left, right = st.columns([2, 3], gap="large")
    today = today_of(choice.session)
    with left, showing_errors():
        _upload(choice, today)
    with right, st.container(border=True), showing_errors():
        if today:
            _comparison(choice, today)
        else:
            answer(
                "How good is the plan that you drive now?",
                "Upload it. It meets the same simulated days as our plans, and appears beside "
                "them on Trade-offs, Routes and Stress test.",
            )


def _upload(choice: Choice, today: Today | None) -> None:
    uploads = st.session_state.get(_UPLOADS, 0)  # a new key empties the box
    file = st.file_uploader(
        "The plan in use today",
        key=f"today-file-{uploads}",
        max_upload_size=MOST_FILE_BYTES // MEGABYTE,
    )
    st.caption(
        "A CSV or Excel table with a row for each stop, in driving order, and the columns "
        "**vehicle** and **customer** (its id or name). Exported plans and .sol files work too."
    )
    if today:
        st.markdown(f"In use: **{plain(today.file)}**")
        if st.button("Remove this plan", icon=":material/delete:"):
            forget_today(choice.session)
            choice.change(_without_today)
            st.rerun()
    if file:
        plan = read_plan(Upload(file.name, file.getvalue()), choice.result.problem)
        save_today(choice.session, file.name, plan)
        choice.change(_without_today)
        st.session_state[_UPLOADS] = uploads + 1
        st.rerun()


def _comparison(choice: Choice, today: Today) -> None:
    problem, ref = choice.result.problem, choice.ref
    if ref.index <= TODAY and not ref.moves:
        ref = choice.ref_to(recommended(choice.result, choice.state.preferences))
    theirs, ours = choice.plan_at(choice.ref_to(today.index)), choice.plan_at(ref)
    answer(*today_verdict(problem, theirs, ours, choice.name_of(ref)))
    if faults := today_faults(problem, theirs):
        st.warning(f"In today's plan:\n\n{bullets(faults)}", icon=":material/warning:")
    table(today_rows(problem, theirs, ours, choice.name_of(ref)))
    with st.container(horizontal=True):
        page_link("Trade-offs", "See it on the front")
        page_link("Stress test", "Stress-test both")
    st.caption(plain(days_note(problem, theirs.days)))


def _without_today(state: Exploration) -> Exploration:
    return state.replace(
        pick=state.pick if state.pick and state.pick.index > TODAY else None,
        drafts=[ref for ref in state.drafts if ref.index > TODAY],
        shortlist=[entry for entry in state.shortlist if entry.ref.index > TODAY],
    )
