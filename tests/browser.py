"""Real Chromium for tests of pages.

It is looked for in NETOPT_CHROMIUM, then on PATH. Without it the tests skip, or fail if CI=true.
"""

import os
import shutil
from contextlib import contextmanager

import pytest

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "chrome")
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def find_chromium():
    if named := os.environ.get("NETOPT_CHROMIUM"):
        return shutil.which(named) or pytest.fail(f"NETOPT_CHROMIUM is {named}: no such program")
    if found := next(filter(None, map(shutil.which, _PROGRAMS)), None):
        return found
    reason = "Chromium is not on PATH; install it, or name it in NETOPT_CHROMIUM"
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason)
    pytest.skip(reason)


@contextmanager
def chromium():
    """A Playwright browser. Hold it in a fixture of module scope: only one can run at a time."""
    program = find_chromium()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_FLAGS)


@contextmanager
def watched_page(browser, **options):
    """A fresh page, on which a script's error or a breach of the content policy fails the test.

    `page.requests` lists every address asked for. The options are those of `new_context`.
    """
    errors = []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    with browser.new_context(**{"viewport": {"width": 1280, "height": 900}} | options) as context:
        page = context.new_page()
        page.requests = []
        page.on("request", lambda request: page.requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", note_breach)
        yield page
    assert not errors, errors
