"""Every action, declared once: its title, menu, keys and tip, what it does, and when it is on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from ..charts import CHARTS
from ..diagram.views import VIEWS
from ..examples import example_paths, example_title
from ..lessons.lesson import shipped_lessons
from .control.bench import Bench
from .desk import Desk
from .dialogs import forms


@dataclass(frozen=True)
class Action:
    """`menu` is a path such as "&View/&Layers"; a trailing "-" puts a separator first."""

    name: str
    menu: str
    title: str
    run: Callable[[], object]
    keys: tuple[str, ...] = ()
    icon: str = ""
    tip: str = ""
    short: str = ""
    checked: Callable[[], bool] | None = None
    enabled: Callable[[], bool] | None = None


@dataclass(frozen=True)
class Hooks:
    """What only the window itself can do."""

    window: QWidget
    picture_size: Callable[[], tuple[int, int]]
    swap_again: Callable[[], None]
    show_help: Callable[[str], None]
    show_wishes: Callable[[], None]


def _file_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
    menu, trees = "&File", "Newick (*.nwk);;tskit tree sequence (*.trees)"
    return [
        Action(
            "new",
            menu,
            "&New run",
            bench.runs.fresh,
            ("N", "Ctrl+N"),
            "dice-5-outline",
            "The seed's next run",
        ),
        Action("wish", menu, "Show me a run &where…", hooks.show_wishes, ("W",)),
        Action("blank", menu, "&Blank diagram", bench.editor.start_blank, ("Ctrl+Shift+N",)),
        Action("open", menu + "-", "&Open…", desk.open, ("Ctrl+O",)),
        Action("save", menu + "-", "&Save", desk.save, ("Ctrl+S",)),
        Action("save_as", menu, "Save &as…", partial(desk.save, True), ("Ctrl+Shift+S",)),
        Action(
            "notes", menu, "&Title and notes…", lambda: forms.notes_form(hooks.window, bench).open()
        ),
        Action(
            "export",
            menu + "-",
            "&Export…",
            desk.export,
            ("Ctrl+E",),
            "tray-arrow-down",
            "A picture or a film",
            "Export",
        ),
        Action(
            "snapshot",
            menu,
            "Save a snapshot…",
            lambda: desk.snapshot(hooks.picture_size()),
            ("Ctrl+Shift+E",),
        ),
        Action(
            "export_table",
            menu,
            "Export the arrows as CSV…",
            partial(desk.export_data, ".csv", "CSV (*.csv)"),
        ),
        Action(
            "export_tree",
            menu,
            "Export the genealogy…",
            partial(desk.export_data, ".nwk", trees),
            tip="As Newick or for tskit",
            short="Export tree…",
        ),
        Action("worksheet", menu + "-", "Save a worksheet…", desk.save_worksheet),
        Action("print", menu, "&Print a worksheet…", desk.print_worksheet, ("Ctrl+P",)),
        Action("quit", menu + "-", "&Quit", hooks.window.close, ("Ctrl+Q",)),
    ]


def _edit_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
    menu, state, editor, clicks = "&Edit", bench.state, bench.editor, bench.clicks

    def shows_run() -> bool:
        return state.view.shows_run

    def change_arrow() -> None:
        forms.arrow_form(hooks.window, bench, editor.chosen_arrow()).open()

    keyboard = f"{menu}/&Point with the keyboard"
    return [
        Action(
            "undo",
            menu,
            "&Undo",
            editor.undo,
            ("Ctrl+Z",),
            "undo",
            enabled=lambda: bool(editor.done),
        ),
        Action(
            "redo",
            menu,
            "&Redo",
            editor.redo,
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            enabled=lambda: bool(editor.undone),
        ),
        Action(
            "copy",
            menu + "-",
            "&Copy the picture",
            lambda: desk.copy(hooks.picture_size()),
            ("Ctrl+C",),
        ),
        Action(
            "edit",
            menu + "-",
            "&Edit by hand",
            lambda: editor.set_editing(not state.editing),
            ("E",),
            "pencil-outline",
            short="Edit",
            checked=lambda: state.editing,
        ),
        Action(
            "add_arrow",
            menu,
            "&Add an arrow…",
            lambda: forms.arrow_form(hooks.window, bench, None).open(),
            ("A",),
            "plus",
            short="Add…",
            enabled=shows_run,
        ),
        Action(
            "change_arrow",
            menu,
            "C&hange the arrow…",
            change_arrow,
            ("Shift+A",),
            enabled=shows_run,
        ),
        Action(
            "flip",
            menu,
            "&Flip between neutral and selective",
            editor.flip,
            ("S",),
            enabled=shows_run,
        ),
        Action(
            "delete",
            menu,
            "&Delete the arrow",
            editor.delete,
            ("Del", "Backspace"),
            enabled=shows_run,
        ),
        Action(
            "continue",
            menu + "-",
            "Con&tinue at random",
            editor.continue_at_random,
            ("C",),
            "alert-circle-outline",
            "This run has not fixed",
            "Not fixed: continue",
            enabled=lambda: not state.run.fixed,
        ),
        Action(
            "extend",
            menu,
            "Run on past fi&xation",
            editor.extend,
            tip="Double the arrows, so that the graph can settle",
            short="Longer",
        ),
        Action(
            "point_left",
            keyboard + "-",
            "Point at the line to the left",
            partial(clicks.point_along, -1),
            ("[", ","),
        ),
        Action(
            "point_right",
            keyboard,
            "Point at the line to the right",
            partial(clicks.point_along, 1),
            ("]", "."),
        ),
        Action(
            "click_line",
            keyboard,
            "Click that line",
            partial(clicks.click_pointed, "line"),
            ("Return",),
        ),
        Action(
            "add_line",
            keyboard,
            "Add that line to the sample",
            partial(clicks.click_pointed, "line", True),
            ("Shift+Return",),
        ),
        Action(
            "click_top",
            keyboard,
            "Click that line's top",
            partial(clicks.click_pointed, "top"),
            ("T",),
        ),
    ]


def _play_actions(bench: Bench) -> list[Action]:
    menu, state, playback = "&Play", bench.state, bench.playback

    def jump(direction: int) -> None:
        if state.options.name in ("plain", "comparison"):
            bench.runs.set_view("defining")
        playback.jump(direction)

    return [
        Action("play", menu, "&Play or pause", playback.toggle, ("Space",), "play"),
        Action(
            "forward",
            menu,
            "One arrow &forward",
            partial(playback.step, 1),
            ("Right",),
            "chevron-right",
        ),
        Action(
            "back", menu, "One arrow &back", partial(playback.step, -1), ("Left",), "chevron-left"
        ),
        Action(
            "start", menu, "To the &start", partial(playback.seek, 0), ("Home",), "skip-previous"
        ),
        Action("end", menu, "To the &end", partial(playback.seek, 1), ("End",), "skip-next"),
        Action(
            "next_defining",
            menu + "-",
            "Next &defining event",
            partial(jump, 1),
            ("D",),
            "debug-step-over",
            short="Next event",
        ),
        Action(
            "previous_defining", menu, "Previous defining event", partial(jump, -1), ("Shift+D",)
        ),
        Action("skip_on", menu, "Skip a tenth on", partial(playback.skip, 0.1), ("Ctrl+Right",)),
        Action(
            "skip_back", menu, "Skip a tenth back", partial(playback.skip, -0.1), ("Ctrl+Left",)
        ),
        Action("faster", menu + "-", "Faster", partial(playback.change_speed, 2), ("Up",)),
        Action("slower", menu, "Slower", partial(playback.change_speed, 0.5), ("Down",)),
        _preference(bench, "auto_next", menu + "-", "Start the next run by itself", ("R",)),
    ]


def _preference(
    bench: Bench, name: str, menu: str, title: str, keys: tuple[str, ...] = (), **more: Any
) -> Action:
    def value() -> bool:
        return bool(getattr(bench.state.preferences, name))

    return Action(
        name,
        menu,
        title,
        lambda: bench.state.set_preferences(**{name: not value()}),
        keys,
        checked=value,
        **more,
    )


def _layer(bench: Bench, name: str, title: str, key: str = "", **more: Any) -> Action:
    def value() -> bool:
        return bool(getattr(bench.state.options, name))

    def toggle() -> None:
        bench.state.set_options(**{name: not value()})

    return Action(
        name, "&View/&Layers", title, toggle, (key,) if key else (), checked=value, **more
    )


def _view_actions(bench: Bench, hooks: Hooks) -> list[Action]:
    menu, state, playback = "&View", bench.state, bench.playback

    def within(view: str, then: Callable[[], object]) -> Callable[[], None]:
        def run() -> None:
            bench.runs.set_view(view)
            then()

        return run

    def shift_by(step: int) -> None:
        state.set_options(shift=(state.options.shift + step) % state.run.size)

    def toggle_split() -> None:
        bench.runs.show_labels()
        state.set_options(split=not state.options.split)

    def escape() -> None:
        if state.selected is not None or state.options.individual or state.picked is not None:
            bench.clicks.clear()
        elif state.editing or (state.enlarged and not state.presenting):
            state.update(editing=False, enlarged=None)
        else:
            state.update(presenting=False)

    views = [
        Action(
            f"view_{name}",
            menu,
            view.title,
            partial(bench.runs.set_view, name),
            (str(number),),
            tip=view.tip,
            checked=partial(lambda own: state.options.name == own, name),
        )
        for number, (name, view) in enumerate(VIEWS.items(), 1)
    ]
    themes = [
        Action(
            f"theme_{name}",
            f"{menu}/&Theme",
            name.capitalize(),
            partial(state.set_preferences, theme=name),
            checked=partial(lambda own: state.preferences.theme == own, name),
        )
        for name in ("system", "light", "dark")
    ]
    more = f"{menu}/&In the views"
    return [
        *views,
        Action(
            "swap",
            more + "-",
            "Swap A and B again",
            within("reflection", hooks.swap_again),
            ("X",),
            "swap-horizontal",
            short="Swap again",
        ),
        Action(
            "shift_right",
            more,
            "Shift one more to the right",
            within("cyclic", partial(shift_by, 1)),
            ("Shift+Right",),
        ),
        Action(
            "shift_left",
            more,
            "Shift one back to the left",
            within("cyclic", partial(shift_by, -1)),
            ("Shift+Left",),
        ),
        Action(
            "paper_case",
            more,
            "The paper's case: label N fixes",
            within("cyclic", bench.runs.show_paper_case),
            short="Label N fixes",
        ),
        Action(
            "redraw",
            more,
            "Run Algorithm 1 afresh",
            within("construction", bench.clicks.draw_afresh),
            icon="dice-3-outline",
            short="Draw afresh",
        ),
        _layer(bench, "even", "Evenly spaced arrows", "V", tip="Off: the height is the true time"),
        _layer(
            bench,
            "unused",
            "Unused arrows",
            "U",
            tip="Selective arrows that don't act, drawn faintly",
        ),
        _layer(bench, "marks", "Marks on the arrows", "K"),
        _layer(
            bench,
            "merged",
            "Merged: 1 and 1+s",
            "M",
            tip="Don't tell neutral and selective arrows apart",
        ),
        _layer(
            bench,
            "gather",
            "Gather dense lines",
            "G",
            tip="Where arrows can't be made out, sort the lines by descent",
        ),
        _layer(
            bench,
            "no_spoilers",
            "No spoilers",
            "H",
            icon="eye-off-outline",
            tip="Hide the outcome until fixation",
        ),
        Action(
            "split",
            f"{menu}/&Layers",
            "Colour labels up to k as A",
            toggle_split,
            ("B",),
            "ab-testing",
            short="Labels as types",
            checked=lambda: state.options.split,
        ),
        Action(
            "zoom_in",
            menu + "-",
            "Zoom in",
            partial(playback.zoom, 1.6),
            ("+", "=", "Ctrl++"),
            "magnify-plus-outline",
        ),
        Action(
            "zoom_out",
            menu,
            "Zoom out",
            partial(playback.zoom, 1 / 1.6),
            ("-", "Ctrl+-"),
            "magnify-minus-outline",
        ),
        Action("fit", menu, "Fit the whole run", playback.fit, ("0",), "arrow-expand-vertical"),
        Action(
            "follow",
            menu,
            "Follow the present",
            lambda: playback.follow(not state.viewport.follow),
            ("F",),
            "crosshairs-gps",
            checked=lambda: state.viewport.follow,
        ),
        Action("pan_up", more + "-", "Pan up", partial(playback.pan, -0.25), ("Shift+Up",)),
        Action("pan_down", more, "Pan down", partial(playback.pan, 0.25), ("Shift+Down",)),
        _preference(bench, "show_controls", menu + "-", "Controls", ("F8",), icon="tune-variant"),
        _preference(bench, "show_charts", menu, "Charts", ("F9",), icon="chart-bar"),
        Action(
            "present",
            menu,
            "Presenter mode",
            lambda: state.update(presenting=not state.presenting),
            ("F5", "F11"),
            "presentation",
            short="Present",
            checked=lambda: state.presenting,
        ),
        Action("escape", menu, "Clear, or leave", escape, ("Esc",)),
        *themes,
        _preference(bench, "reduced_motion", menu, "Reduced motion"),
    ]


def _chart_actions(bench: Bench) -> list[Action]:
    state = bench.state

    def toggle(name: str) -> None:
        shown = state.preferences.charts
        charts = (
            tuple(other for other in shown if other != name) if name in shown else (name, *shown)
        )
        state.set_preferences(charts=charts, show_charts=True)

    return [
        *(
            Action(f"enlarge_{name}", "&Charts", chart.title, partial(state.update, enlarged=name))
            for name, chart in CHARTS.items()
        ),
        *(
            Action(
                f"chart_{name}",
                "&Charts/&In the side panel" + "-" * (not number),
                chart.title,
                partial(toggle, name),
                checked=partial(lambda own: own in state.preferences.charts, name),
            )
            for number, (name, chart) in enumerate(CHARTS.items())
        ),
    ]


def _teaching_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
    menu, tutor = "&Lessons", bench.tutor
    return [
        *(
            Action(
                f"example_{name}",
                "E&xamples",
                example_title(name),
                partial(desk.open_example, name),
            )
            for name in example_paths()
        ),
        *(
            Action(f"lesson_{number}", menu, f"{number}. {title}", partial(desk.open_lesson, path))
            for number, (path, title) in enumerate(shipped_lessons().items(), 1)
        ),
        Action(
            "advance",
            menu + "-",
            "Next step, or next arrow",
            partial(tutor.advance, 1),
            ("PgDown",),
        ),
        Action(
            "retreat",
            menu,
            "Previous step, or previous arrow",
            partial(tutor.advance, -1),
            ("PgUp",),
        ),
        Action("open_lesson", menu + "-", "&Open a lesson file…", desk.open_lesson),
        Action("add_step", menu, "&Add this as a step to my lesson…", desk.add_step, ("Ctrl+L",)),
        Action(
            "add_step_to", menu, "Add this to another lesson file…", partial(desk.add_step, True)
        ),
        Action("notation", "&Help", "&Notation", partial(hooks.show_help, "Notation"), ("F1",)),
        Action(
            "keys", "&Help", "&Keys and mouse", partial(hooks.show_help, "Keys and mouse"), ("?",)
        ),
        Action("about", "&Help", "&About", partial(hooks.show_help, "About")),
    ]


def all_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
    return [
        *_file_actions(bench, desk, hooks),
        *_edit_actions(bench, desk, hooks),
        *_play_actions(bench),
        *_view_actions(bench, hooks),
        *_chart_actions(bench),
        *_teaching_actions(bench, desk, hooks),
    ]
