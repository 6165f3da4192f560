"""Writing an export, in the format that the file's suffix names."""

from pathlib import Path

from moran_engine import MoranError
from moran_engine.files import write_bytes

from ..lessons.lesson import Lesson
from .chart_source import ChartSource
from .formats.base import Progress
from .formats.html import Html, write_page
from .formats.pdf import Pdf
from .formats.registry import chart_formats, format_of
from .settings import Settings
from .source import ExportSource
from .worksheet import A4_CM, MARGIN_CM, worksheet_pages


def export(
    source: ExportSource, path: Path, settings: Settings, progress: Progress = lambda *_: None
) -> str:
    """Write a picture, a film or data. Return a note for the user, or an empty text."""
    return format_of(path).export(source.as_set(settings), path, settings, progress)


def export_chart(
    chart: ChartSource, path: Path, settings: Settings, progress: Progress = lambda *_: None
) -> str:
    return format_of(path, chart_formats()).export_chart(
        chart.as_set(settings), path, settings, progress
    )


def export_lesson(lesson: Lesson | None, path: Path, progress: Progress = lambda *_: None) -> None:
    """Write a lesson as a web page; or, without one, the whole course."""
    from .web.lesson_page import course_page, lesson_page

    if path.suffix.lower() not in Html.suffixes:
        raise MoranError(f"Lessons are exported as a web page, so end {path.name} in .html.")
    write_page(path, course_page(progress) if lesson is None else lesson_page(lesson, progress))


def export_worksheet(source: ExportSource, path: Path, title: str = "") -> None:
    from .qt.pages import pdf

    format_of(path, [Pdf()])
    pages = worksheet_pages(source.run, source.description, title)
    write_bytes(path, pdf(pages, A4_CM, source.metadata(False), MARGIN_CM))
