from playwright.sync_api import TimeoutError as BrowserTimeout

_TRIES = 12


def choose_from(box, option, exact=False, typed=False):
    """Pick from a select box. A script that ends meanwhile closes the list, so it is reopened."""
    for tries_left in reversed(range(_TRIES)):
        box.click()
        if typed:
            box.fill(option)
        try:
            return box.page.get_by_role("option", name=option, exact=exact).first.click(
                timeout=5000
            )
        except BrowserTimeout:
            if not tries_left:
                raise
            box.press("Escape")
