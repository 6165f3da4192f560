"""The controllers, wired together. Only the main window, its actions and its workflows get all."""

from collections.abc import Callable

from moran_engine import Realisation

from ..state.app_state import AppState
from .challenger import Challenger
from .charts import ChartController
from .clicks import Clicks
from .collector import Collector
from .editor import Editor
from .figures import Figures
from .jobs import Jobs
from .kernel_loader import KernelLoader
from .lessons import LessonController
from .playback import Playback
from .plot_loader import PlotLoader
from .preparing import Preparer
from .recovery import Recovery
from .runs import Runs
from .sampler import Sampler
from .staging import Stage
from .storage import Storage
from .tasks import TaskController
from .views import ViewController
from .zoom import Zoom


class Controllers:
    """`may_discard` asks the user about unsaved work."""

    def __init__(self, run: Realisation, seed: int, may_discard: Callable[[], bool]) -> None:
        self.storage = Storage()
        self.jobs = Jobs()
        self.state = state = AppState(run, seed, self.storage.preferences)
        self.playback = Playback(state)
        self.zoom = Zoom(state.current, state.playhead)
        self.runs = Runs(state, self.jobs, self.playback, may_discard)
        self.views = ViewController(state, self.runs, self.playback, Preparer(state, self.jobs))
        self.editor = Editor(state, self.runs, self.views, self.playback)
        self.sampler = Sampler(state, self.jobs)
        self.charts = ChartController(state, self.sampler, self.runs, self.views, self.playback)
        self.figures = Figures(state, self.charts, self.sampler, self.jobs)
        self.collector = Collector(state, self.playback, self.sampler)
        stage = Stage(state, self.runs, self.playback, self.sampler)
        self.lessons = LessonController(
            state, self.runs, self.playback, stage, self.collector, self.storage
        )
        challenger = Challenger(state, self.editor)
        self.tasks = TaskController(
            state, self.lessons, self.runs, self.playback, challenger, self.collector
        )
        self.editor.edited.connect(self.tasks.judge_edit)
        self.clicks = Clicks(state, self.runs, self.views, self.tasks)
        self.recovery = Recovery(state, self.jobs)
        self.playback.wants_next_run.connect(self.runs.fresh)
        self.jobs.failed.connect(state.notices.quote)
        self._plot_loader = PlotLoader()
        self._plot_loader.finished.connect(self.figures.begin)
        self._loader = KernelLoader(self.jobs)
        self._loader.compiling.connect(self._announce_compiling)
        self._loader.finished.connect(self.sampler.begin)

    def _announce_compiling(self) -> None:
        # The signal comes from another thread, and may arrive after the window has closed.
        if not self.jobs.closed:
            self.state.notices.say("Compiling, this once. Counting starts after that.")

    def begin_background_work(self) -> None:
        """Load the compiled kernels and the plotting library, and then count and draw charts."""
        self._plot_loader.timer.start()
        self._loader.start()

    def close(self) -> None:
        self.collector.stop()
        self.playback.pause()
        self.sampler.close()
        self._plot_loader.timer.stop()
        self.charts.following.stop()
        self.figures.close()
        self.recovery.close()
        self.jobs.close()
        self._loader.close()
        self.storage.keep_preferences(self.state.appearance.preferences)
