import socket
import sys

import pytest
from playwright.sync_api import Error

from benchmarks.browsing import new_tab


@pytest.mark.skipif(sys.platform == "darwin", reason="has only one address of loopback")
def test_the_tests_browser_reaches_no_other_address(browser, page):
    stranger = new_tab(browser)
    with socket.create_server(("127.0.0.2", 0)) as other:
        url = f"http://127.0.0.2:{other.getsockname()[1]}/"
        for tab in (page, stranger):
            with pytest.raises(Error, match="ERR_NAME_NOT_RESOLVED"):
                tab.goto(url)
            tab.close()
    stranger.context.close()
    assert url in page.blocked
