"""Exporting, copying and printing from the window."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from moran_engine import Realisation
from moran_engine.origin import Made
from moran_engine.random import chosen_seed
from moran_engine.simulation import demonstration_run, outcome_of

from ...charts import CHARTS
from ...diagram.request import RunCache
from ...export.chart_source import ChartSource
from ...export.formats.base import FilmFormat, Format, Progress, TreeFormat
from ...export.formats.html import Html
from ...export.formats.newick import Newick
from ...export.formats.registry import FORMATS, chart_formats, file_filter, format_of
from ...export.picture_pages import picture_pages
from ...export.python_call import python_call
from ...export.qt.pages import paint_pages
from ...export.settings import UNITS_PER_CM, Settings
from ...export.source import ExportSource
from ...export.worksheet import MAX_ARROWS, MAX_SIZE, check_worksheet, worksheet_pages
from ...export.writing import export, export_chart, export_lesson, export_worksheet
from ...lessons.lesson import Lesson
from ...views import sampled_genealogy, view_of_targets
from ..control.controllers import Controllers
from ..dialogs import prompts
from ..dialogs.export_dialog import Exportable, ExportDialog, copy_picture
from .file_tasks import FileTasks

_OTHER_EXERCISE = "This run is too long for a page, so the worksheet has another."


def _can_be_shortened(run: Realisation) -> bool:
    is_short = run.origin.how == Made.PICKED and run.origin.condition
    return run.fixed and not (is_short or run.origin.how.by_hand or run.model.mutates)


class ExportController:
    def __init__(self, tasks: FileTasks, controllers: Controllers) -> None:
        self._tasks = tasks
        self._controllers = controllers
        self._current = controllers.state.current
        self._notices = controllers.state.notices
        # The last export of a run, and that of a chart.
        self._last: dict[bool, tuple[Format, Settings]] = {}

    def _write(self, path: Path | None, write: Callable[[Path, Progress], str | None]) -> bool:
        if path is None:
            return False

        def attempt() -> None:
            stoppable = isinstance(format_of(path), FilmFormat | Html)
            note = self._tasks.wait("Exporting…", lambda progress: write(path, progress), stoppable)
            self._notices.quote(f"Wrote {path.name}. {note or ''}")

        return self._tasks.succeeds(attempt)

    def _offer(self, what: Exportable) -> None:
        is_chart = what.time_right is None

        def save(chosen: Format, settings: Settings) -> bool:
            self._last[is_chart] = chosen, settings
            path = self._tasks.target("Export", what.name + chosen.suffixes[0], file_filter(chosen))
            return self._write(path, lambda to, progress: what.write(to, settings, progress))

        ExportDialog(self._tasks.window, what, save, self._last.get(is_chart)).open()

    def export(self) -> None:
        if enlarged := self._controllers.state.charts.enlarged:
            self.export_chart(enlarged)
            return
        self._controllers.playback.pause()
        source, view = self._current.source, self._current.view
        cache, stem = RunCache(source.run), self._tasks.stem
        self._offer(
            Exportable(
                stem,
                [one for one in FORMATS.values() if one.shows_view],
                lambda chosen, settings: chosen.preview(source.as_set(settings), settings, cache),
                lambda path, settings, progress: export(source, path, settings, progress),
                time_right=source.options.time_right,
                stretches_time=source.options.even and "even" not in view.fixed_layers,
                title=source.title,
                python_call=lambda chosen, settings: python_call(source, chosen, settings, stem),
                shorten=self._export_shorter if _can_be_shortened(source.run) else None,
            )
        )

    def _export_shorter(self, chosen: Format, settings: Settings) -> None:
        self._last[False] = chosen, settings
        outcome = outcome_of(self._current.run)
        if self._current.view is not view_of_targets():
            outcome = replace(outcome, targets=None)

        def export_whole() -> None:
            self._controllers.playback.seek(1)
            self.export()

        self._tasks.succeeds(lambda: self._controllers.runs.ask_for(outcome, True, export_whole))

    def export_chart(self, name: str) -> None:
        chart = ChartSource(CHARTS[name], self._controllers.charts.request(CHARTS[name]))
        chart.chart.check_fits(chart.request.model)
        self._offer(
            Exportable(
                f"moran-{name}",
                chart_formats(),
                lambda chosen, settings: chosen.preview_chart(chart.as_set(settings), settings),
                lambda path, settings, progress: export_chart(chart, path, settings, progress),
                plots=chart.chart.plots,
            )
        )

    def export_lessons(self, lesson: Lesson | None, name: str) -> None:
        """One lesson as a web page; or, with None, the whole course."""
        path = self._tasks.target("Save a web page", f"{name}.html", file_filter(FORMATS[".html"]))

        def write(to: Path, progress: Progress) -> str:
            export_lesson(lesson, to, progress)
            steps = range(len(lesson)) if lesson else ()
            return " ".join(one for step in steps if lesson for one in lesson.warnings(step))

        self._write(path, write)

    def _as_on_screen(self, size: tuple[int, int]) -> Settings:
        width, height = (min(200, max(4, side / UNITS_PER_CM)) for side in size)
        return Settings(extent="visible", width_cm=width, height_cm=height, pixels=2 * size[0])

    def _save_as(self, title: str, formats: list[Format], settings: Settings) -> None:
        source = self._current.source
        name = self._tasks.stem + formats[0].suffixes[0]
        path = self._tasks.target(title, name, file_filter(*formats))
        self._write(path, lambda to, progress: export(source, to, settings, progress))

    def snapshot(self, size: tuple[int, int]) -> None:
        self._save_as("Save a snapshot", [FORMATS[".png"]], self._as_on_screen(size))

    def export_table(self) -> None:
        self._save_as("Export", [FORMATS[".csv"]], Settings())

    def export_tree(self) -> None:
        trees: list[Format] = [one for one in FORMATS.values() if isinstance(one, TreeFormat)]
        source, suffix = self._current.source, trees[0].suffixes[0]
        path = self._tasks.target("Export", self._tasks.stem + suffix, file_filter(*trees))
        roots = len(sampled_genealogy(self._current.request).roots)
        may_join = path is not None and roots > 1 and path.suffix.lower() in Newick.suffixes
        settings = Settings(one_tree=may_join and prompts.ask_to_join(self._tasks.window, roots))
        self._write(path, lambda to, progress: export(source, to, settings, progress))

    def copy(self, size: tuple[int, int]) -> None:
        settings = self._as_on_screen(size)
        copy_picture(picture_pages(self._current.source, settings).last, settings)
        self._notices.say("Copied the picture.")

    def _exercise(self) -> ExportSource:
        """The present run; or, if it is a random one and too long for a page, another."""
        source, run = self._current.source, self._current.run
        if len(run.events) > MAX_ARROWS and run.origin.follows_stream and run.size <= MAX_SIZE:
            source = replace(source, run=demonstration_run(run.model, chosen_seed(None)))
            self._notices.say(_OTHER_EXERCISE)
        check_worksheet(source.run)
        return source

    def save_worksheet(self) -> None:
        source = self._exercise()
        note = "" if source.run is self._current.run else _OTHER_EXERCISE
        path = self._tasks.target("Save a worksheet", "worksheet.pdf", file_filter(FORMATS[".pdf"]))

        def write(to: Path, _progress: Progress) -> str:
            export_worksheet(source, to)
            return note

        self._write(path, write)

    def print_worksheet(self) -> None:
        source = self._exercise()
        if printer := prompts.printer(self._tasks.window):
            paint_pages(printer, worksheet_pages(source.run, source.description))
