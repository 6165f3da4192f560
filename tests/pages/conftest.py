"""Real Chromium. A page that logs an error or asks for anything but itself fails its test."""

import shutil

import pytest
from programs import lacking

from moran_gui.export.writing import export_lesson

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="package")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or lacking("Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_QUIET)


@pytest.fixture
def visit(browser):
    complaints, contexts = [], []

    def visit(path, phone=False, **options):
        size = {"width": 390, "height": 760} if phone else {"width": 1366, "height": 700}
        contexts.append(browser.new_context(viewport=size, has_touch=phone, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.on("dialog", lambda dialog: complaints.append(dialog.message))
        own = path.as_uri(), "data:", "about:"
        page.on("request", lambda one: one.url.startswith(own) or complaints.append(one.url))
        page.goto(path.as_uri())
        if options.get("java_script_enabled", True):
            page.locator(".still").wait_for(state="detached")
        return page

    yield visit
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture(scope="package")
def course_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("pages") / "course.html"
    export_lesson(None, path)
    return path
