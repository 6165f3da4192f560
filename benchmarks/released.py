"""Running a script against the first release and against this checkout, in turn."""

import contextlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "b3d6557"


@contextlib.contextmanager
def release_checkout():
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        # The release took its icons from a library that is no longer needed.
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", folder]
        subprocess.run(
            [*pip, "-c", Path(folder) / "constraints.txt", "qtawesome", "qtpy"], check=True
        )
        yield Path(folder)


@contextlib.contextmanager
def retina_screen():
    """The variables for an X server of our own, of 2880×1800 at 200%."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "2880x1800x24", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            display = f":{int(server.stdout.readline())}"
            yield {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb", "QT_SCALE_FACTOR": "2"}
        finally:
            server.terminate()


def measured(tree, script, variables, *arguments):
    """What a script of this folder prints as JSON, with the program of `tree`."""
    command = [sys.executable, Path(__file__).with_name(script), *map(str, arguments)]
    settings = os.environ | variables | {"PYTHONPATH": str(tree)}
    return json.loads(subprocess.check_output(command, env=settings))
