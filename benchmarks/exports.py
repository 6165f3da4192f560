"""Pictures and films."""

import tempfile
from pathlib import Path

from measuring import in_fresh_process, report, seconds

from moran_engine import Alleles, Labelled, save, simulate
from moran_gui.diagram.options import ViewOptions
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export
from moran_gui.views import VIEWS, run_for

with tempfile.TemporaryDirectory() as name:
    folder = Path(name)

    def exporting(size, view, suffix):
        options = ViewOptions(view)
        model = (Alleles if VIEWS[view].needs_alleles else Labelled)(size, 2 / size)
        source = ExportSource(run_for(options, simulate(model, 1)), options)
        return seconds(lambda: export(source, folder / f"out{suffix}", Settings()))

    def command(flags):
        words = ["export", str(folder / "run.moran"), *flags.split(), "-o"]
        output = str(folder / ("out.mp4" if "seconds" in flags else "out.pdf"))
        return in_fresh_process(f"from moran_gui.cli import main; main({[*words, output]})")

    exporting(50, "plain", ".png")
    for suffix in (".svg", ".pdf", ".png", ".tex"):
        slowest = max(exporting(size, view, suffix) for size in (8, 20, 50) for view in VIEWS)
        report(f"A {suffix} picture, slowest of all views at N = 8, 20, 50", f"{slowest:.2f} s")
    for suffix in (".gif", ".mp4"):
        slowest = max(exporting(size, "cyclic", suffix) for size in (8, 50))
        report(
            f"A 10-second 720p {suffix} of the cyclic view, slower of N = 8, 50", f"{slowest:.1f} s"
        )
    save(simulate(Labelled(8, 0.25), 1), folder / "run.moran")
    report("`moran export` of a PDF, with start-up", f"{command('')[0]:.2f} s")
    for length in (5, 60):
        report(
            f"Peak memory of a {length}-second MP4, with ffmpeg",
            f"{command(f'--seconds {length}')[1]:.0f} MB",
        )
