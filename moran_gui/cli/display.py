"""Finding out why Qt can't start, before it aborts with a misleading message."""

import ctypes
import os
import sys
from pathlib import Path

from moran_engine import MoranError

# Shared libraries, and the packages that bring them on Debian and Ubuntu.
FOR_QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libSM.so.6": "libsm6",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def missing_packages(libraries: dict[str, str]) -> list[str]:
    missing = []
    for library, package in libraries.items() if sys.platform == "linux" else ():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def packages_to_install() -> list[str]:
    """For ./run: the missing libraries, and the font that the pictures are laid out for."""
    has_font = any(Path("/usr/share/fonts").rglob("LiberationSans-Regular.*"))
    wants_font = Path("/etc/debian_version").exists() and not has_font
    return missing_packages(FOR_QT | FOR_X11) + (["fonts-liberation"] if wants_font else [])


def check_qt_libraries(libraries: dict[str, str] = FOR_QT) -> None:
    if missing := " ".join(missing_packages(libraries)):
        raise MoranError(
            f"Qt needs system libraries that are missing. On Debian and Ubuntu: "
            f"sudo apt-get install {missing}"
        )


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # The connection stays open, because a server with no clients left resets itself.
    return not xcb.xcb_connection_has_error(connection)


def check_display() -> None:
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    uses_x11 = platform.startswith("xcb") or not (platform or os.environ.get("WAYLAND_DISPLAY"))
    if sys.platform != "linux" or not uses_x11:
        check_qt_libraries()
        return
    advice = "Only the window needs one; see moran --help for the other commands."
    if not os.environ.get("DISPLAY"):
        raise MoranError(f"There is no display (DISPLAY is not set). {advice}")
    check_qt_libraries(FOR_QT | FOR_X11)
    if not _x_server_answers():
        raise MoranError(f"The display {os.environ['DISPLAY']} can't be reached. {advice}")
