"""Install the project from a wheel and from a git URL, and use it read-only, outside the checkout.

The dependencies come from the environment that runs this script.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
USE = """
import pathlib, sys
import moran_engine, moran_gui
from moran_gui.window.application import Start, open_window, prepare_application

for package in (moran_engine, moran_gui):
    assert pathlib.Path(sys.argv[1]) in pathlib.Path(package.__file__).parents, package
application = prepare_application()
window = open_window(Start(moran_engine.Labelled(8, 0.25), 1))
for action in ("lesson_1", "example_figure-6"):
    window.menus.actions[action].trigger()
    application.processEvents()
assert window.controllers.lessons.lesson and window.state.current.run.targets == (3, 5)
moran_engine.save(window.state.current.run, "a.moran")
window.close()
"""


def check(source: str, folder: Path) -> None:
    site, work = folder / "site", folder / "work"
    work.mkdir(parents=True)
    subprocess.run([*PIP, "install", "--no-deps", "--target", site, source], check=True)
    for path in site.rglob("*"):
        path.chmod(path.stat().st_mode & ~0o222)
    settings = {"PYTHONPATH": str(site), "QT_QPA_PLATFORM": "offscreen", "MORAN_HOME": str(work)}
    where = {"cwd": work, "env": os.environ | settings, "check": True, "timeout": 240}
    subprocess.run([sys.executable, "-c", USE, site], **where)
    for name in ("a.svg", "a.pdf"):
        subprocess.run([site / "bin" / "moran", "export", "a.moran", "-o", name], **where)
    assert (site / "bin" / "moran-gui").exists()


with tempfile.TemporaryDirectory() as temporary:
    scratch = Path(temporary).resolve()
    subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT], check=True)
    check(str(next(scratch.glob("*.whl"))), scratch / "wheel")
    check(f"git+{ROOT.as_uri()}", scratch / "git")
print("The installed wheel and the installed git URL work.")
