"""Remake the pictures of the README and the manual, with the program itself."""

import io
import os
import re
import shutil
import tempfile
from pathlib import Path

os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": "1.5"}

from PIL import Image
from playwright.sync_api import sync_playwright
from PySide6.QtCore import QEventLoop, QTimer

from moran_engine import Alleles, Labelled, TwoType, simulate
from moran_engine.files import load_document
from moran_gui import chart, draw
from moran_gui.diagram.options import ViewOptions
from moran_gui.examples import example_paths
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export, export_lesson
from moran_gui.lessons.course import course
from moran_gui.lessons.lesson import load_lesson
from moran_gui.window.application import Start, open_window, prepare_application

PICTURES = Path(__file__).parent / "pictures"
MODEL, SEED = Labelled(8, 0.5), 596

PICTURES.mkdir(exist_ok=True)
application, defining = prepare_application(), ViewOptions("defining")
film = Settings(seconds=9, film_size=(880, 560))
export(ExportSource(simulate(MODEL, SEED), defining), PICTURES / "run.gif", film)
short = simulate(Labelled(5, 0.5), 1, ancestor=2, targets=(3, 5), short=True)
export(
    ExportSource(short, defining),
    PICTURES / "targets.png",
    Settings("paper", page_size="column", pixels=640),
)
chart(short, "joint", size="column", parameters=True, pixels=640).save(PICTURES / "joint.png")
lively = simulate(Labelled(6, 0.6), 797)
draw(lively, view="cyclic", shift=2, style="dark", size="wide-slide", pixels=1000).save(
    PICTURES / "dark-slide.png"
)
draw(lively, view="asg", of=3, time="right", style="slides", size="wide-slide", pixels=1000).save(
    PICTURES / "time-right.png"
)
marked = simulate(TwoType(5, 1, k=2, mutation=0.3), seed=88444, run=52)
draw(marked, view="pruned", of=3, time="right", size="page", pixels=1100).save(
    PICTURES / "pruned.png"
)
alleles = simulate(Alleles(10, 0.15), 4)
draw(alleles, view="coalescent", time="right", size="page", pixels=1100).save(
    PICTURES / "coalescent.png"
)
duel = ExportSource(load_document(example_paths()["figure-2"]).run, ViewOptions("reflection"))
export(duel, PICTURES / "reflection.png", Settings(width_cm=19, pixels=1100))

with tempfile.TemporaryDirectory() as home:
    os.environ["MORAN_HOME"] = home
    window, loop = open_window(Start(MODEL, SEED, 0)), QEventLoop()
    window.resize(1366, 768)
    window.banner.hide()
    window.controllers.playback.seek(0.72)
    QTimer.singleShot(6000, loop.quit)
    loop.exec()
    window.grab().save(str(PICTURES / "window.png"))
    lessons = window.controllers.lessons
    window.menus.actions["lesson_4"].trigger()
    lessons.go_to(2)
    window.controllers.tasks.answer("4")
    QTimer.singleShot(2000, loop.quit)
    loop.exec()
    window.grab().save(str(PICTURES / "lesson.png"))
    window.close()

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    lesson = Path(folder) / "lesson.html"
    export_lesson(load_lesson(course()[3].path), lesson)
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    sheet = Image.new("RGB", (1100 + 20 + 390, 680), "white")
    for left, width, look in ((0, 1100, "light"), (1120, 390, "dark")):
        size = {"width": width, "height": sheet.height}
        page = browser.new_page(viewport=size, color_scheme=look, reduced_motion="reduce")
        page.goto(lesson.as_uri())
        while not page.get_by_text("A detour").count():
            page.get_by_role("button", name=re.compile("Next|Skip|Read on")).click()
        page.get_by_role("button", name="Show me").click()
        page.wait_for_timeout(300)
        sheet.paste(Image.open(io.BytesIO(page.screenshot())), (left, 0))
    sheet.save(PICTURES / "page.png")
