"""The Chromium on PATH, driven by Playwright."""

import shutil
from contextlib import contextmanager

WINDOW = {"width": 1366, "height": 768}
_FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
_SETTLED = "() => document.querySelector('#view > *') && !document.querySelector('.waiting')"


@contextmanager
def chromium():
    # Imported here, so that the other tests are collected without Playwright.
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    assert path, "these tests need Chromium on PATH"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=list(_FLAGS))
        try:
            yield browser
        finally:
            browser.close()


class Visit:
    """A fresh browser profile on a service. It notes each error, alert and request to another host."""

    def __init__(self, browser, url, locale="en-GB"):
        self.url, self.faults = url, []
        self.page = browser.new_context(viewport=WINDOW, locale=locale).new_page()
        self.page.set_default_timeout(120_000)
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("dialog", self._alerted)
        self.page.context.on("request", self._requested)

    def open(self, address=""):
        self.page.goto("about:blank")
        self.page.goto(f"{self.url}/#/{address}")
        return self.settled()

    def settled(self):
        self.page.wait_for_function(_SETTLED)
        return self.page

    def menu(self, name):
        self.page.locator("#side").get_by_role("link", name=name).click()
        self.page.locator("#side [aria-current]", has_text=name).wait_for()
        return self.settled()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def drop(self, path):
        """Drag a file or a folder from the desktop, which Playwright itself cannot."""
        zone = self.page.locator(".drop").bounding_box()
        session = self.page.context.new_cdp_session(self.page)
        dragged = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for step in ("dragEnter", "dragOver", "drop"):
            event = {"type": step, "x": zone["x"] + 20, "y": zone["y"] + 20, "data": dragged}
            session.send("Input.dispatchDragEvent", event)

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).click()
        return started.value.path().read_bytes()

    def refused(self, status):
        """Chromium logs every refusal as an error; take those that the test has asked for off the list."""
        others = [fault for fault in self.faults if f"status of {status}" not in fault]
        assert others != self.faults
        self.faults[:] = others

    def _alerted(self, dialog):
        self.faults.append(f"alert: {dialog.message}")
        dialog.dismiss()

    def _requested(self, request):
        if not request.url.removeprefix("blob:").startswith((f"{self.url}/", "data:", "file:")):
            self.faults.append(f"request: {request.url}")
