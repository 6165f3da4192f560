import gc
import threading

import pytest
from driving import Driver, set_preferences
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from moran_engine import Labelled
from moran_gui.window.application import Start, open_window
from moran_gui.window.dialogs import prompts


@pytest.fixture
def launch(qtbot, tmp_path, monkeypatch):
    """Opens real windows. Only the file dialogs and the question about saving are answered here."""
    monkeypatch.setenv("MORAN_HOME", str(tmp_path / "home"))
    QApplication.setStyle("Fusion")
    drivers = []
    # As in the application: a collection on a worker thread would destroy Qt objects there.
    gc.disable()

    def unsaved(_parent):
        drivers[-1].times_asked += 1
        return drivers[-1].about_unsaved

    monkeypatch.setattr(prompts, "ask_about_unsaved", unsaved)
    monkeypatch.setattr(prompts, "path_to_save", lambda _p, _t, path, *_: tmp_path / path.name)
    monkeypatch.setattr(prompts, "path_to_open", lambda *_: drivers[-1].to_open)
    monkeypatch.setattr(prompts, "ask_to_join", lambda *_: True)
    monkeypatch.setattr(prompts, "printer", lambda _parent: None)

    def launch(model=None, seed=1, paused=True):
        window = open_window(Start(model or Labelled(8, 0.25), seed, 0))
        drivers.append(Driver(qtbot, window))
        window.resize(1366, 768)
        drivers[-1].activate()
        if paused:
            set_preferences(window.state, reduced_motion=True)
            window.controllers.sampler.set_paused(True)
            drivers[-1].key("Home")
        return drivers[-1]

    yield launch
    for driver in drivers:
        drivers[-1].about_unsaved = "discard"
        driver.close_dialogs()
        driver.window.close()
        driver.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # A test that leaks a thread or a window fails.
    try:
        qtbot.waitUntil(
            lambda: not any(t.name.startswith("moran") for t in threading.enumerate()),
            timeout=60_000,
        )
    finally:
        gc.enable()
    assert [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()] == []


@pytest.fixture
def app(launch):
    return launch()
