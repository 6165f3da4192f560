"""What each chart is to show, and what its controls and clicks do."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QTimer

from moran_engine import Alleles, Labelled, MoranError, Realisation, Tally, TwoType
from moran_engine.models import Model

from ...charts import CHARTS
from ...charts.plot import HitRegion, RunRequest
from ...charts.statistics import About, Chart, ChartRequest, Source, Statistics
from ...lessons.schema import Controls
from ...views import DRAWS, VIEWS, Change, Playing, view_with
from ..state import Preferences, watch
from ..state.app_state import AppState
from .model_changes import changed_model
from .playback import Playback
from .runs import Runs
from .sampler import Sampler
from .views import ViewController

# The side charts wait so long for a view to stay, so that going through the views is quick.
_FOLLOW_MILLISECONDS = 250
_CHARTS_WITH_MUTATION = ("run", "ancestor-type")


def _views_own_charts(view_name: str, model: Model) -> tuple[str, ...]:
    """As far as they suit the model."""
    view = VIEWS[view_name]
    if model.has_alleles:
        names = view.side_charts if view.needs_alleles else ("run", "allele-count")
        return tuple(name for name in names if CHARTS[name].fits(model)) or ("run",)
    if model.mutates:
        names = view.side_charts if view.about_mutation else _CHARTS_WITH_MUTATION
        return tuple(name for name in names if CHARTS[name].fits(model)) or ("ancestor-type",)
    return tuple(name for name in view.side_charts if CHARTS[name].fits(model))


def _chosen_for(view_name: str, model: Model) -> str:
    """A view has one choice of charts with alleles, one with mutation, and one without."""
    if model.has_alleles:
        return f"{view_name} with alleles"
    return f"{view_name} with mutation" if model.mutates else view_name


def _side_charts(view_name: str, model: Model, preferences: Preferences) -> tuple[str, ...]:
    if own := _views_own_charts(view_name, model):
        return dict(preferences.view_charts).get(_chosen_for(view_name, model), own)
    return preferences.charts


class ChartController:
    def __init__(
        self,
        state: AppState,
        sampler: Sampler,
        runs: Runs,
        views: ViewController,
        playback: Playback,
    ) -> None:
        self._state = state
        self._sampler = sampler
        self._runs = runs
        self._views = views
        self._playback = playback
        self._last_side_charts: tuple[object, tuple[str, ...]] = None, ()
        self.following = QTimer(singleShot=True, interval=_FOLLOW_MILLISECONDS)
        self.following.timeout.connect(self._follow_view)
        watch(self.following.start, state.viewing)
        state.current.watch_look(self._ask_for_sources)
        watch(self._ask_for_sources, state.charts)
        self._ask_for_sources()

    def _follow_view(self) -> None:
        self._state.charts.followed = self._state.current.view.name

    @property
    def side_charts(self) -> tuple[str, ...]:
        """The view's own, or else the user's."""
        current = self._state.current
        asked = self._state.charts.followed, current.model, current.preferences
        # Each entry of the menu asks, whenever anything changes.
        if asked != self._last_side_charts[0]:
            self._last_side_charts = asked, _side_charts(*asked)
        return self._last_side_charts[1]

    @property
    def on_show(self) -> tuple[str, ...]:
        current, enlarged = self._state.current, self._state.charts.enlarged
        has_panel = current.preferences.show_charts and not (
            current.presenting or current.in_lesson
        )
        names = (*(self.side_charts if has_panel else ()), *filter(None, [enlarged]))
        return tuple(dict.fromkeys(names))

    def _ask_for_sources(self) -> None:
        self._sampler.set_sources(frozenset(CHARTS[name].source for name in self.on_show))

    def request(self, chart: Chart) -> ChartRequest:
        current, charts = self._state.current, self._state.charts
        run: Realisation | None = current.run
        if chart.source.counts_runs:
            statistics = self._sampler.statistics
            # A lesson marks a run only where it is seen to end.
            unseen = not (
                current.offers(Controls.VIEWS) or (charts.beside and current.request.has_fixed)
            )
            if current.run.model != current.model or current.request.secret or unseen:
                run = None
        else:
            statistics = Statistics(Tally(current.model, self._state.document.seed))
            if chart.source is Source.NOTHING:
                run = None
        log = chart.name in charts.log_scales
        return ChartRequest(
            statistics, current.style, run, log, charts.parameters, current.options.hidden
        )

    def enlarge(self, name: str | None) -> None:
        self._state.charts.enlarged = name

    def toggle_in_panel(self, name: str) -> None:
        appearance = self._state.appearance
        self._follow_view()
        shown = self.side_charts
        charts = tuple(one for one in shown if one != name) if name in shown else (name, *shown)
        preferences = replace(appearance.preferences, show_charts=True)
        view_and_model = self._state.charts.followed, self._state.current.model
        if _views_own_charts(*view_and_model):
            choices = dict(preferences.view_charts) | {_chosen_for(*view_and_model): charts}
            appearance.preferences = replace(preferences, view_charts=tuple(choices.items()))
        else:
            appearance.preferences = replace(preferences, charts=charts)

    def remedy(self, chart: Chart) -> tuple[str, Model] | None:
        """The nearest model that has a chart which the present one lacks, and the way there."""
        model = self._state.current.model
        if chart.fits(model):
            return None
        typed = model.name if model.has_types else TwoType.name
        name = {About.ALLELES: Alleles.name, About.TYPES: typed, About.MUTATION: typed}.get(
            chart.about, Labelled.name
        )
        words, given = f"Switch to the {name} model", {}
        if chart.about is About.MUTATION:
            words, given = (
                "Switch mutation on",
                {"mutation": model.mark_rate / model.size or 1 / model.size},
            )
        other = changed_model(model, name, given, self._state.current.options.k)
        return (words, other) if chart.fits(other) else None

    def apply_remedy(self, chart: Chart) -> None:
        if remedy := self.remedy(chart):
            self._state.notices.attempt(self._runs.set_model, remedy[1])

    def pointed_bar(self, chart: Chart) -> float | None:
        """The x of the bar that belongs to what is pointed at or selected in the diagram."""
        state = self._state
        if state.pointer.hover is None and state.selection.arrow is None:
            return None
        request = replace(
            state.current.request, hover=state.pointer.hover, selected=state.selection.arrow
        )
        return state.current.view.pointed_in_chart(request, chart.name)

    def watch_pointer(self, watcher: Callable[[], object]) -> None:
        watch(watcher, self._state.pointer, self._state.selection)

    def point(self, chart: Chart, region: HitRegion | None) -> None:
        text = ""
        if region and not (chart.source is Source.RUN and self._state.current.request.secret):
            clickable = region.run_request and self._state.current.offers(Controls.CHART)
            advice = " Click to see such a run." if clickable else ""
            text = f"{region.text}.{advice}"
        self._state.pointer.chart_text = text

    def click(self, chart: Chart, region: HitRegion) -> None:
        if region.run_request and self._state.current.offers(Controls.CHART):
            self._state.notices.attempt(self._grant, region.run_request)
        elif chart.source is Source.RUN and self._state.current.view.shows_run:
            self._playback.seek_time(region.left)

    def _grant(self, request: RunRequest) -> None:
        say = self._state.notices.say
        if request.draws:
            self._views.set_view(view_with(DRAWS).name, lambda: self._play_draws(request.draws))
        elif request.run is not None:
            if self._runs.show_counted(request.run):
                say(f"Run {request.run:,} is the first of those counted with this outcome.")
        elif request.condition is None:
            raise MoranError("No run counted so far has taken this long. Add more runs.")
        else:
            self._runs.ask_for(request.condition)
            say("No run counted has this outcome, so here is one conditioned on it.")

    def _play_draws(self, draws: tuple[int, ...]) -> None:
        options = self._state.current.options.with_value(DRAWS, draws)
        self._views.apply(Change(options, playing=Playing.RESTARTS))
