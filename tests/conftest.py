import os
import sys
from pathlib import Path

from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = os.environ.get("MORAN_TEST_PLATFORM", "offscreen")
if sys.platform == "win32":
    # There the offscreen platform knows no fonts but those of this folder.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"]) / "Fonts"))

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=80,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")
