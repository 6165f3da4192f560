"""The File and Edit menus."""

from functools import partial

from ..control.bench import Bench
from ..desk import Desk
from ..dialogs import forms
from .declaration import Action, Hooks


def file_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
    menu, trees = "&File", "Newick (*.nwk);;tskit tree sequence (*.trees)"
    return [
        Action(
            "new",
            menu,
            "&New run",
            bench.runs.fresh,
            ("N", "Ctrl+N"),
            "die-five",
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
            "export",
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
            icon="tree",
            short="Export tree…",
        ),
        Action("worksheet", menu + "-", "Save a worksheet…", desk.save_worksheet),
        Action("print", menu, "&Print a worksheet…", desk.print_worksheet, ("Ctrl+P",)),
        Action("quit", menu + "-", "&Quit", hooks.window.close, ("Ctrl+Q",)),
    ]


def edit_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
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
            "pencil",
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
            "warning",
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
            icon="extend",
            short="Run longer",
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
            ("Return", "Enter"),
        ),
        Action(
            "add_line",
            keyboard,
            "Add that line to the sample",
            partial(clicks.click_pointed, "line", True),
            ("Shift+Return", "Shift+Enter"),
        ),
        Action(
            "click_top",
            keyboard,
            "Click that line's top",
            partial(clicks.click_pointed, "top"),
            ("T",),
        ),
    ]
