"""With nothing compiled, the window plays at once while another process compiles."""

import os
import subprocess
import sys
from pathlib import Path

SCRIPT = """
import sys, threading

elsewhere = []

def note_import(event, details):
    if event == "import" and details[0].startswith(("PySide6", "pyqtgraph")):
        if threading.current_thread() is not threading.main_thread():
            elsewhere.append(details[0])

sys.addaudithook(note_import)
from PySide6.QtCore import QTimer
from moran_engine import Labelled
from moran_gui.window.application import Start, open_window, prepare_application

application = prepare_application()
window = open_window(Start(Labelled(8, 0.25), 1))
assert "numba" not in sys.modules
from moran_engine.compiled.cache import KernelCache

compiled_here, moments = [], set()
KernelCache.save_overload = lambda cache, *_: compiled_here.append(cache._name)

def look():
    if window.controllers.sampler.count.runs > 1000:
        application.quit()
    moments.add(window.centre.diagram.picture.request.cursor.moment)

timer = QTimer(interval=50)
timer.timeout.connect(look)
timer.start()
application.exec()
window.close()
assert len(moments) > 20, moments
assert compiled_here == [], compiled_here
# Setting up Qt's classes on two threads at once crashes, now and then.
assert "pyqtgraph" in sys.modules and elsewhere == [], elsewhere
"""
NEW_MODULES = """
import sys
from moran_gui.window.control import plot_loader, warming

for name in plot_loader.SHARED_WITH_NUMBA:
    __import__(name)
before = set(sys.modules)
{}
print(*set(sys.modules) - before)
"""


def packages_loaded_by(code):
    command = [sys.executable, "-c", NEW_MODULES.format(code)]
    names = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split()
    return {name.rpartition(".")[0] for name in names if "." in name} & set(names)


def test_numba_and_pyqtgraph_share_only_packages_that_are_loaded_first():
    by_plots = packages_loaded_by("import pyqtgraph")
    by_kernels = packages_loaded_by("warming.load_kernels()")
    assert "pyqtgraph" in by_plots
    assert "numba" in by_kernels
    assert by_plots & by_kernels == set()


def test_the_first_start_plays_while_a_child_fills_the_cache(tmp_path):
    homes = ("HOME", "LOCALAPPDATA", "XDG_CACHE_HOME", "MORAN_HOME", "NUMBA_CACHE_DIR")
    variables = os.environ | dict.fromkeys(homes, str(tmp_path))
    root = Path(__file__).parents[2]
    command = [sys.executable, "-c", SCRIPT]
    done = subprocess.run(command, cwd=root, env=variables, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    assert len(list(tmp_path.rglob("*.nbc"))) > 20
