"""Web pages and the launcher, from the window."""

import configparser
import sys
from pathlib import PureWindowsPath

import pytest
from PIL import Image

from moran_engine import Labelled
from moran_gui.window.workflows import desktop


def test_a_run_goes_out_as_a_page_and_comes_back(launch, tmp_path):
    app = launch(Labelled(3, 0.5))
    run = app.run
    app.key("Ctrl+E")
    app.press(app.dialog.choices[".html"])
    app.press(app.dialog.save)
    app.activate()
    app.key("N")
    app.to_open = next(tmp_path.glob("*.html"))
    app.menu("open")
    app.until(lambda: app.run == run)


def test_a_lesson_goes_out_as_a_page_and_comes_back(app, tmp_path):
    app.menu("lesson_2")
    app.menu("lesson_page")
    app.press(app.window.lesson.leave)
    app.to_open = tmp_path / "selection.html"
    app.menu("open")
    app.until(lambda: "Selection · step 1" in app.window.lesson.place.markup)
    assert app.window.lesson.isVisible()


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it would touch the real desktop")
def test_the_launcher_has_the_icon_and_opens_runs(app, tmp_path, monkeypatch):
    import pyshortcuts.linux

    monkeypatch.setattr(pyshortcuts.linux, "get_homedir", lambda public=False: str(tmp_path))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / ".local/share"))
    monkeypatch.setattr(sys, "executable", "/my tools/python")
    for _ in range(2):
        app.menu("add_to_desktop")
    assert app.notice.startswith("The launcher is on the desktop")
    launcher = configparser.RawConfigParser()
    launcher.read(tmp_path / ".local/share/applications/moran-animator.desktop")
    entry = launcher["Desktop Entry"]
    assert entry["Exec"] == '"/my tools/python" -m moran_gui %f'
    assert entry["MimeType"] == "application/x-moran;"
    assert "*.moran" in (tmp_path / ".local/share/mime/packages/moran-animator.xml").read_text()
    assert (tmp_path / "Desktop/moran-animator.desktop").exists()
    with Image.open(entry["Icon"]) as icon:
        assert icon.size == (512, 512) and len(icon.getcolors(2**16)) > 2


@pytest.mark.parametrize(("platform", "kind"), [("win32", "ICO"), ("darwin", "ICNS")])
def test_other_platforms_get_an_icon_of_their_own_kind(qapp, tmp_path, monkeypatch, platform, kind):
    monkeypatch.setattr(desktop, "_data_folder", lambda: tmp_path)
    with Image.open(desktop._write_icon(platform)) as icon:
        assert icon.format == kind


def test_the_command_for_windows_quotes_both_paths():
    keys = desktop.windows_keys(
        PureWindowsPath(r"C:\My Tools\pythonw.exe"), PureWindowsPath("a.ico")
    )
    command = keys[rf"Software\Classes\{keys[next(iter(keys))]}\shell\open\command"]
    assert command == r'"C:\My Tools\pythonw.exe" -m moran_gui "%1"'
