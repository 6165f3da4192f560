"""Opening, saving and exporting, with the questions that go with them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from moran_engine import MoranError
from moran_engine.files import is_saved_as_table, load_document, save_document
from moran_engine.files.document import Document
from moran_engine.files.kinds import LESSON_SUFFIX, FileKind, kind_of
from moran_engine.models.catalogue import Model
from moran_engine.random.stream import chosen_seed
from moran_engine.simulation.seeded import demonstration_run

from ..charts import CHARTS
from ..charts.plot import Figure
from ..diagram.request import RunCache
from ..examples import example_paths
from ..export.film import Progress
from ..export.pages import paint_pages
from ..export.settings import FILMS, UNITS_PER_CM, Settings
from ..export.source import ExportSource, picture_scene
from ..export.worksheet import MAX_ARROWS, MAX_SIZE, check_worksheet, worksheet_pages
from ..export.writing import chart_metadata, chart_picture, export, export_chart, export_worksheet
from ..lessons.lesson import load_lesson, shipped_lessons
from ..scene.markup import escaped
from .control.bench import Bench
from .control.runs import prepared
from .dialogs import forms, prompts
from .dialogs.export_dialog import FORMATS, Exportable, ExportDialog, copy_picture

_Result = TypeVar("_Result")
_OPENABLE = "Runs and lessons (*.moran *.csv *.tsv *.txt *.svg *.png *.toml);;All files (*)"
_OTHER_EXERCISE = "This run is too long for a page, so the worksheet has another."
_LESSONS = f"Lessons (*{LESSON_SUFFIX})"


class Desk:
    def __init__(self, window: QWidget, bench: Bench) -> None:
        self._window, self._bench, self._state = window, bench, bench.state
        self.lesson_path: Path | None = None
        self.own_lesson: Path | None = None

    def _wait(
        self, text: str, work: Callable[[Progress], _Result], stoppable: bool = False
    ) -> _Result:
        return prompts.wait_for(self._window, self._bench.jobs, text, work, stoppable)

    def _succeeds(self, action: Callable[[], object]) -> bool:
        try:
            action()
        except MoranError as error:
            prompts.show_problem(self._window, str(error))
        except prompts.Cancelled:
            self._state.noticed.emit("Cancelled. Nothing was written.")
        else:
            return True
        return False

    def _folder(self) -> Path:
        return Path(self._bench.storage.text("folder") or Path.cwd())

    def _target(self, title: str, name: str, filters: str, adds: bool = False) -> Path | None:
        path = prompts.path_to_save(self._window, title, self._folder() / name, filters, adds)
        if path:
            self._bench.storage.put("folder", str(path.parent))
        return path

    def _stem(self) -> str:
        state = self._state
        return state.path.stem if state.path else f"moran-N{state.run.size}-{state.options.name}"

    def may_discard(self) -> bool:
        if not self._state.unsaved:
            return True
        self._bench.playback.pause()
        answer = prompts.ask_about_unsaved(self._window)
        return self.save() if answer == "save" else answer == "discard"

    def _load(self, path: Path, model: Model | None = None) -> Document:
        def work(_progress: Progress) -> Document:
            document = load_document(path, model)
            prepared(document.run)
            return document

        return self._wait("Opening…", work)

    def show(self, document: Document, path: Path) -> None:
        self._bench.runs.open(document, play=True)
        is_own = path.suffix.lower() == ".moran" and kind_of(path) is FileKind.RUN
        self._state.update(path=path if is_own else None)
        self._bench.storage.remember(path)
        self._bench.storage.put("folder", str(path.absolute().parent))

    def open(self, path: Path | None = None) -> None:
        """The open run stays unless the file is good and the user lets the run go."""
        chosen = path or prompts.path_to_open(self._window, "Open", self._folder(), _OPENABLE)

        def open_as(model: Model | None = None) -> None:
            assert chosen is not None
            document = self._load(chosen, model)
            if self.may_discard():
                self.show(document, chosen)

        kind = kind_of(chosen) if chosen else None
        if kind is FileKind.LESSON:
            self.open_lesson(chosen)
        elif kind is FileKind.TABLE:
            forms.table_form(self._window, self._state.model, open_as).open()
        elif chosen:
            self._succeeds(open_as)

    def open_example(self, name: str) -> None:
        if self.may_discard():
            document = load_document(example_paths()[name])
            self._bench.runs.open(document)
            self._state.noticed.emit(f"{document.notes} Press Space to play it.")

    def restore(self, orphan: Path) -> None:
        def restore() -> None:
            document = self._load(orphan)
            if self.may_discard():
                self._bench.runs.open(document)
                self._state.mark_unsaved()
                self._state.changed.emit()
                self._bench.recovery.discard(orphan)

        self._succeeds(restore)

    def save(self, choose: bool = False) -> bool:
        state = self._state
        path = None if choose else state.path
        path = path or self._target("Save", f"{self._stem()}.moran", "Runs (*.moran)")
        document = state.source.document
        warnings: list[str] = []

        def write() -> None:
            assert path is not None
            warnings.extend(self._wait("Saving…", lambda _: save_document(document, path)))

        if path is None or not self._succeeds(write):
            return False
        if state.run is document.run and not is_saved_as_table(path):
            state.mark_saved()
            state.path = path
        self._bench.storage.remember(path)
        state.changed.emit()
        state.noticed.emit(escaped(" ".join([f"Saved {path.name}.", *warnings])))
        return True

    def _write(self, path: Path | None, write: Callable[[Path, Progress], str | None]) -> bool:
        def attempt() -> None:
            assert path is not None
            film = path.suffix.lower() in FILMS
            note = self._wait("Exporting…", lambda progress: write(path, progress), stoppable=film)
            self._state.noticed.emit(escaped(f"Wrote {path.name}. {note or ''}"))

        return path is not None and self._succeeds(attempt)

    def _offer(self, what: Exportable) -> None:
        def save(suffix: str, settings: Settings) -> bool:
            path = self._target("Export", what.name + suffix, f"{FORMATS[suffix]} (*{suffix})")
            return self._write(path, lambda to, progress: what.write(to, settings, progress))

        ExportDialog(self._window, what, save).open()

    def export(self) -> None:
        if self._state.enlarged:
            self.export_chart(self._state.enlarged)
            return
        self._bench.playback.pause()
        source, cache = self._state.source, RunCache(self._state.run)
        self._offer(
            Exportable(
                self._stem(),
                lambda settings: picture_scene(source, settings, cache),
                lambda path, settings, progress: export(source, path, settings, progress),
                source,
            )
        )

    def export_chart(self, name: str) -> None:
        chart = CHARTS[name]
        request = self._bench.chart_request(chart)
        chart.check_fits(request.model)
        metadata = chart_metadata(chart, request)

        def figure(settings: Settings) -> Figure:
            return chart.build(replace(request, style=settings.look))

        self._offer(
            Exportable(
                f"moran-{name}",
                lambda settings: chart_picture(figure(settings), settings, metadata),
                lambda path, settings, _: export_chart(figure(settings), path, settings, metadata),
            )
        )

    def _as_on_screen(self, size: tuple[int, int]) -> Settings:
        width, height = (min(200, max(4, side / UNITS_PER_CM)) for side in size)
        return Settings(extent="visible", width_cm=width, height_cm=height, pixels=2 * size[0])

    def snapshot(self, size: tuple[int, int]) -> None:
        source, settings = self._state.source, self._as_on_screen(size)
        path = self._target("Save a snapshot", f"{self._stem()}.png", "PNG (*.png)")
        self._write(path, lambda to, _: export(source, to, settings))

    def copy(self, size: tuple[int, int]) -> None:
        settings = self._as_on_screen(size)
        copy_picture(picture_scene(self._state.source, settings), settings)
        self._state.noticed.emit("Copied the picture.")

    def export_data(self, suffix: str, filters: str) -> None:
        source = self._state.source
        self._write(
            self._target("Export", self._stem() + suffix, filters),
            lambda to, _: export(source, to, Settings()),
        )

    def _exercise(self) -> ExportSource:
        """The present run; or, if it is a random one and too long for a page, another."""
        source, run = self._state.source, self._state.run
        if len(run.arrows) > MAX_ARROWS and run.origin.follows_stream and run.size <= MAX_SIZE:
            source = replace(source, run=demonstration_run(run.model, chosen_seed(None)))
            self._state.noticed.emit(_OTHER_EXERCISE)
        check_worksheet(source.run)
        return source

    def save_worksheet(self) -> None:
        source = self._exercise()
        path = self._target("Save a worksheet", "worksheet.pdf", "PDF (*.pdf)")

        def write(to: Path, _progress: Progress) -> str:
            export_worksheet(source, to)
            return note

        note = "" if source.run is self._state.run else _OTHER_EXERCISE
        self._write(path, write)

    def print_worksheet(self) -> None:
        source = self._exercise()
        if printer := prompts.printer(self._window):
            paint_pages(printer, worksheet_pages(source.run, source.description))

    def open_lesson(self, path: Path | None = None) -> None:
        chosen = path or prompts.path_to_open(
            self._window, "Open a lesson", self._folder(), _LESSONS
        )

        def start() -> None:
            assert chosen is not None
            self._bench.tutor.go_to(0, self._wait("Opening…", lambda _: load_lesson(chosen)))
            self.lesson_path = chosen

        if chosen:
            self._succeeds(start)

    def next_lesson(self) -> None:
        """Go on to the following lesson of the course, or leave the last."""
        course = list(shipped_lessons())
        if self.lesson_path in course[:-1]:
            self.open_lesson(course[course.index(self.lesson_path) + 1])
        else:
            self._bench.tutor.close()

    def add_step(self, choose: bool = False) -> None:
        if choose or self.own_lesson is None:
            title = "A new lesson file, or one to add to"
            self.own_lesson = self._target(title, f"my-lesson{LESSON_SUFFIX}", _LESSONS, adds=True)
        if self.own_lesson:
            forms.step_form(self._window, self._bench, self.own_lesson).open()
