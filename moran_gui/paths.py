"""Where the examples, lessons and icon are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries them inside the package; a checkout keeps them at its top level.
RESOURCES = next(
    folder / "resources"
    for folder in (_PACKAGE, _PACKAGE.parent)
    if (folder / "resources").is_dir()
)
