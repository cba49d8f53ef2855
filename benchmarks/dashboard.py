"""How soon a large plan opens in Chromium, and how its map pans: python -m benchmarks.dashboard [SECTIONS].

Needs Chromium on PATH. The service and the browser share this machine, and the browser draws without a GPU.
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Page

from benchmarks.city import write_city
from tests.api.service import Service
from tests.api.web.browser import Visit, chromium

_PAINTED = "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
_WATCH_FRAMES = """() => {
    const times = (window.frameTimes = []);
    const note = (time) => window.frameTimes === times && times.push(time) && requestAnimationFrame(note);
    requestAnimationFrame(note);
}"""
_FRAMES = "() => { const times = window.frameTimes; window.frameTimes = null; return times; }"
_DRAGS = [(240, 0), (0, 160), (-240, 0), (0, -160)] * 2
_STEPS_OF_DRAG = 30
_BROWSER_START_S = 5  # Chromium is still busy starting when it first answers


def _cpu_seconds() -> dict[int, float]:
    return {child.pid: sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True)}


@contextmanager
def _timed(label: str, page: Page) -> Iterator[None]:
    before, start = _cpu_seconds(), time.perf_counter()
    yield
    page.evaluate(_PAINTED)
    seconds = time.perf_counter() - start
    cpu_s = sum(used - before.get(pid, 0) for pid, used in _cpu_seconds().items())
    print(f"{label:44}{seconds:6.2f} s{cpu_s:7.2f} s of CPU", flush=True)


def _open(label: str, visit: Visit, plan: str) -> None:
    page = visit.page
    with _timed(f"{label}: headlines, map, charts", page):
        page.goto(f"{visit.url}/#/{plan}")
        page.locator(".ground canvas").wait_for()
        page.locator(".plot svg").first.wait_for()
    with _timed("  then the gain over worst-first", page):
        page.wait_for_function("() => !document.querySelector('.tiles').textContent.includes('…')")


def _pan(label: str, page: Page) -> None:
    """Frames are counted through the release too, when the map is drawn anew."""
    page.evaluate(_WATCH_FRAMES)
    with _timed(f"{label}, {len(_DRAGS)} drags", page):
        for right, down in _DRAGS:
            page.mouse.move(760, 400)
            page.mouse.down()
            page.mouse.move(760 + right, 400 + down, steps=_STEPS_OF_DRAG)
            page.mouse.up()
            page.wait_for_timeout(500)
    frames_ms = np.diff(page.evaluate(_FRAMES))
    median, slow, longest = np.percentile(frames_ms, [50, 95, 100])
    print(f"  {len(frames_ms)} frames, ms: median {median:.0f}, 95 % within {slow:.0f}, most {longest:.0f}")


def _use_map(visit: Visit) -> None:
    page = visit.menu("Map")
    _pan("Panning the whole network", page)
    with _timed("Moving the year slider", page):
        page.get_by_role("slider").press("ArrowLeft")
    with _timed("Colouring by risk", page):
        visit.press("Risk")
        page.locator(".map .legend b", has_text="Risk").wait_for()
    with _timed("Finding a section, with why it was chosen", page):
        page.get_by_label("Find by name").fill("S100")
        page.keyboard.press("Enter")
        page.locator("#details li").first.wait_for()
    _pan("Panning a district", page)
    for name in ("Works", "Consumers", "Sections by risk"):
        with _timed(f"Table: {name}", page):
            visit.menu(name).locator("#view tbody tr").first.wait_for()


def main() -> None:
    sections = int(sys.argv[1]) if len(sys.argv) > 1 else 30_000
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder, "service")) as service:
        job = service.ended(
            service.submit(network_id=service.upload(write_city(Path(folder, "city"), sections)))
        )
        print(f"{sections} sections, {len(job['result']['works'])} works")
        plan = f"plans/{job['id']}"
        with chromium() as browser:
            # Each visit has an empty cache; the first also finds nothing computed in the service.
            visits = [Visit(browser, service.url) for _ in range(2)]
            time.sleep(_BROWSER_START_S)
            _open("First visit", visits[0], plan)
            _open("Another reader", visits[1], plan)
            _use_map(visits[1])
            if faults := [fault for visit in visits for fault in visit.faults]:
                sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
