"""A launcher on the desktop, and opening .moran files by double click."""

import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image, ImageQt
from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QIcon

from moran_engine import MoranError

from ...paths import RESOURCES

_NAME, _ARGUMENTS = "moran-animator", "-m moran_gui"
_DESCRIPTION = "The Moran model with selection, animated"
_MIME_TYPE = "application/x-moran"
_MIME_INFO = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_MIME_TYPE}">
    <comment>A run of the Moran model</comment>
    <glob pattern="*.moran"/>
  </mime-type>
</mime-info>
"""
_ICON_SUFFIXES = {"win32": ".ico", "darwin": ".icns"}


def _data_folder() -> Path:
    location = QStandardPaths.StandardLocation.GenericDataLocation
    return Path(QStandardPaths.writableLocation(location))


def _write_icon(platform: str) -> Path:
    """In the platform's own format, and in a place that outlasts an upgrade."""
    path = _data_folder() / _NAME / f"icon{_ICON_SUFFIXES.get(platform, '.png')}"
    path.parent.mkdir(parents=True, exist_ok=True)
    image: Image.Image = ImageQt.fromqimage(
        QIcon(str(RESOURCES / "icon.svg")).pixmap(512).toImage()
    )
    image.save(path)
    return path


def _run_if_installed(*command: str | Path) -> bool:
    program = shutil.which(command[0])
    quiet = subprocess.DEVNULL
    return bool(program) and not subprocess.call(command, stdout=quiet, stderr=quiet, timeout=30)


def _associate_on_linux(launcher: Path) -> bool:
    with launcher.open("a", encoding="utf-8") as file:
        file.write(f"MimeType={_MIME_TYPE};\nCategories=Education;\n")
    packages = _data_folder() / "mime" / "packages"
    packages.mkdir(parents=True, exist_ok=True)
    (packages / f"{_NAME}.xml").write_text(_MIME_INFO, "utf-8")
    return _run_if_installed("update-mime-database", packages.parent) and _run_if_installed(
        "update-desktop-database", launcher.parent
    )


def windows_keys(python: Path, icon: Path) -> dict[str, str]:
    """The user's own registry keys, each with its default value."""
    kind = rf"Software\Classes\{_NAME}.run"
    return {
        r"Software\Classes\.moran": f"{_NAME}.run",
        kind: "A run of the Moran model",
        rf"{kind}\DefaultIcon": str(icon),
        rf"{kind}\shell\open\command": f'"{python}" {_ARGUMENTS} "%1"',
    }


def _associate_on_windows(python: Path, icon: Path) -> None:
    if sys.platform == "win32":
        import winreg

        for key, value in windows_keys(python, icon).items():
            winreg.SetValue(winreg.HKEY_CURRENT_USER, key, winreg.REG_SZ, value)


def _add(platform: str) -> str:
    from pyshortcuts import make_shortcut

    python, icon = Path(sys.executable), _write_icon(platform)
    if platform == "win32" and python.with_name("pythonw.exe").exists():
        python = python.with_name("pythonw.exe")
    shortcut = make_shortcut(
        _ARGUMENTS + (" %f" if platform == "linux" else ""),
        name=_NAME,
        description=_DESCRIPTION,
        icon=str(icon),
        terminal=False,
        # The library quotes the path only on Windows.
        executable=str(python) if platform == "win32" else f'"{python}"',
    )
    added = "The launcher is on the desktop"
    if platform == "darwin":
        return f"{added}. To open a .moran file, drop it on the window."
    if platform == "win32":
        _associate_on_windows(python, icon)
    elif not _associate_on_linux(Path(shortcut.startmenu_dir, shortcut.target)):
        needs = "shared-mime-info and desktop-file-utils"
        return f"{added}. To open .moran files by double click, install {needs}, and do this again."
    return f"{added} and in the menu, and .moran files now open by double click."


def add_to_desktop() -> str:
    """Return what was done."""
    try:
        return _add(sys.platform)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise MoranError(f"The launcher could not be made: {error}") from None
