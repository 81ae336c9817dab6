"""Fixtures that type into a field or a table, and wait for the page."""

import pytest

ROW_HEIGHT, ID_X, NAME_X, ORDER_X = 33, 55, 150, 265  # in the table of stops, which is a canvas
COLUMNS = {ID_X: 1, NAME_X: 2, ORDER_X: 3}


@pytest.fixture
def enter(page, settle):
    def type_in(label, text, nth=0):
        page.get_by_role("spinbutton", name=label).nth(nth).fill(text)
        page.keyboard.press("Enter")
        settle()

    return type_in


@pytest.fixture
def edit_stop(page, settle):
    def type_in(row, x, text):
        table = page.locator(".st-key-table-stops .dvn-scroller")
        for across in (ID_X, x):  # a click on a cell that is already selected would open it
            table.click(position={"x": across, "y": (row + 0.5) * ROW_HEIGHT})
            selected = f"#glide-cell-{COLUMNS[across]}-{row - 1}[aria-selected=true]"
            page.locator(f".st-key-table-stops {selected}").wait_for(state="attached")
        page.keyboard.press("Enter")
        page.locator(".gdg-input").fill(text)
        page.wait_for_timeout(200)
        page.keyboard.press("Enter")
        settle()

    return type_in
