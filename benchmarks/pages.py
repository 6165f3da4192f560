"""Web pages: their size, the time to make them, and their frames in Chromium."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
from measuring import report, seconds
from playwright.sync_api import sync_playwright

from moran_engine import Labelled, simulate
from moran_gui import draw
from moran_gui.export.writing import export_lesson

GAPS = """() => new Promise((done) => {
  const times = [];
  const tick = (now) => (times.push(now) < 150 ? requestAnimationFrame(tick) : done(times));
  requestAnimationFrame(tick);
})"""

with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
    path = Path(name) / "page.html"
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

    def report_page(what, write):
        took = seconds(write)
        report(what, f"{path.stat().st_size / 1000:.0f} KB, {took:.0f} s")

    report_page("The course", lambda: export_lesson(None, path))
    for seed in (596, 2):
        run = simulate(Labelled(8, 0.5), seed)
        report_page(f"A run of {len(run.arrows)} arrows", lambda run=run: draw(run).save(path))
    page = browser.new_page(viewport={"width": 1366, "height": 700})
    page.goto(path.as_uri())
    page.locator("nav button").first.wait_for()
    for tab in page.locator("nav button").all():
        tab.click()
        for control in ("To the start", "Play"):
            page.get_by_role("button", name=control).click()
        gaps = np.diff(page.evaluate(GAPS))
        on_time = np.mean(gaps <= 25)
        report(tab.inner_text(), f"{1000 / gaps.mean():.0f} fps, {on_time:.1%} on time")
