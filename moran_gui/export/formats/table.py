"""Tables: a run's arrows, or a chart's numbers."""

import csv
import io
from pathlib import Path

import numpy as np

from moran_engine.files import save_document, write_bytes

from ...charts.plot import Figure
from ..chart_source import ChartSource
from ..pages import Pages
from ..settings import Settings
from ..source import ExportSource
from .base import Format, Progress


def chart_table(figure: Figure) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(figure.table)
    for row in zip(*(np.asarray(column).tolist() for column in figure.table.values()), strict=True):
        writer.writerow(
            int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in row
        )
    return text.getvalue()


class Tsv(Format):
    title = "TSV"
    suffixes = (".tsv",)
    group = "data"

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        save_document(source.document, path)
        return ""


class Csv(Tsv):
    title = "CSV"
    suffixes = (".csv",)
    takes_charts = True

    def export_chart(
        self, chart: ChartSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        write_bytes(path, chart_table(chart.figure(settings)).encode())
        return ""

    def remark(self, preview: Pages, settings: Settings) -> str:
        return "The chart's numbers, as a table."
