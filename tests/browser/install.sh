#!/bin/sh
# Make sure that the browser tests have a Chromium: one on PATH, Playwright's own, or Debian's.
set -eu
python=$1

playwright_starts() {
    "$python" -c '
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    playwright.chromium.launch().close()' 2>/dev/null
}

if command -v chromium || command -v chromium-browser || playwright_starts; then
    exit 0
fi
if "$python" -m playwright install chromium && playwright_starts; then
    exit 0
fi
if ! command -v apt-get >/dev/null; then
    echo "The tests need Chromium. Install it, so that 'chromium' is on PATH." >&2
    exit 1
fi
echo "Playwright's own Chromium isn't available here. Installing the system's."
as_root=$([ "$(id -u)" = 0 ] || echo sudo)
$as_root apt-get update
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
    chromium fonts-dejavu-core
