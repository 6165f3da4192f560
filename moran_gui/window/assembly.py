"""Making the window's panels, and handing each just the states and controllers that it uses."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QAction

from .control.controllers import Controllers
from .widgets.central_panel import CentralPanel
from .widgets.chart_card import ChartCard
from .widgets.chart_panel import ChartPanel, CountBar
from .widgets.condition_panel import ConditionPanel
from .widgets.controls import ControlPanel
from .widgets.diagram_input import InteractiveDiagram
from .widgets.lesson_panel import LessonPanel
from .widgets.model_panel import ModelPanel
from .widgets.sentence import Sentence
from .widgets.transport import Transport
from .widgets.view_bar import ViewBar
from .workflows.exports import ExportController


def _card_maker(
    controllers: Controllers, exports: ExportController, large: bool
) -> Callable[[str], ChartCard]:
    state = controllers.state

    def make(name: str) -> ChartCard:
        card = ChartCard(
            name,
            large,
            state.current,
            state.charts,
            controllers.charts,
            controllers.figures,
        )
        card.wants_export.connect(lambda name: state.notices.attempt(exports.export_chart, name))
        return card

    return make


def central_panel(
    controllers: Controllers, exports: ExportController, actions: Mapping[str, QAction]
) -> CentralPanel:
    state, current = controllers.state, controllers.state.current
    diagram = InteractiveDiagram(
        current,
        state.pointer,
        state.selection,
        controllers.zoom,
        controllers.jobs,
        controllers.clicks,
        controllers.editor,
        state.notices,
    )
    panel = CentralPanel(
        current,
        state.charts,
        ViewBar(current, controllers.views.apply, state.notices, actions),
        diagram,
        Transport(current, controllers.playback, actions),
        Sentence(current, state.pointer, state.selection, state.charts),
        actions["long_sentences"],
        _card_maker(controllers, exports, large=True),
    )
    controllers.playback.stepped.connect(diagram.motion.glide_from)
    controllers.playback.stepped.connect(panel.toast.hide)
    controllers.views.replayed.connect(diagram.replay_animation)
    state.notices.withdrawn.connect(panel.toast.hide)
    state.notices.posted.connect(panel.show_notice)
    return panel


def control_panel(controllers: Controllers, actions: Mapping[str, QAction]) -> ControlPanel:
    state, runs = controllers.state, controllers.runs
    return ControlPanel(
        ModelPanel(state.document, runs, state.notices),
        ConditionPanel(state.document, state.selection, runs, state.notices),
        actions,
    )


def chart_panel(
    controllers: Controllers, exports: ExportController, choices: list[QAction]
) -> ChartPanel:
    return ChartPanel(
        controllers.state.current,
        controllers.state.charts,
        controllers.charts,
        CountBar(controllers.sampler, controllers.figures),
        _card_maker(controllers, exports, large=False),
        choices,
    )


def lesson_panel(controllers: Controllers, actions: Mapping[str, QAction]) -> LessonPanel:
    state = controllers.state
    return LessonPanel(
        state.current,
        state.charts,
        state.pointer,
        controllers.lessons,
        controllers.tasks,
        controllers.collector,
        actions["course"],
    )
