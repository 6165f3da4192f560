"""Install the project from a wheel and from a git URL, and use it outside the checkout.

The wheel is used read-only, with the dependencies of the environment that runs this script. The git
URL is installed as the README says, with uv, into a folder of its own.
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


def check_wheel(source: Path, folder: Path) -> None:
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


def check_uv_tool(folder: Path) -> None:
    settings = {"UV_TOOL_DIR": str(folder / "tools"), "UV_TOOL_BIN_DIR": str(folder / "bin")}
    settings |= {"QT_QPA_PLATFORM": "offscreen", "MORAN_HOME": str(folder), "PYTHONPATH": ""}
    folder.mkdir()
    where = {"cwd": folder, "env": os.environ | settings, "check": True, "timeout": 400}
    source = f"moran-animator[video,slides] @ git+{ROOT.as_uri()}"
    pinned = ["--python", sys.executable, "--constraints", ROOT / "constraints.txt"]
    # uv doesn't read pip's settings.
    asked = subprocess.run([*PIP[:3], "config", "get", "global.index-url"], capture_output=True)
    if index := os.environ.get("PIP_INDEX_URL") or asked.stdout.decode().strip():
        pinned += ["--default-index", index]
    subprocess.run([sys.executable, "-m", "uv", "-q", "tool", "install", *pinned, source], **where)
    tool = folder / "tools" / "moran-animator"
    subprocess.run([tool / "bin" / "python", "-c", USE, tool], **where)
    for name in ("a.pdf", "a.html", "a.pptx"):
        subprocess.run([folder / "bin" / "moran", "export", "a.moran", "-o", name], **where)
    assert (folder / "bin" / "moran-gui").exists()


with tempfile.TemporaryDirectory() as temporary:
    scratch = Path(temporary).resolve()
    subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT], check=True)
    check_wheel(next(scratch.glob("*.whl")), scratch / "wheel")
    check_uv_tool(scratch / "uv")
print("The installed wheel and the installed git URL work.")
