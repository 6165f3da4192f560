"""The File and Edit menus."""

from functools import partial

from ...diagram.pointer import Part
from ..dialogs import forms
from .declaration import Action, ActionTargets


def file_actions(targets: ActionTargets) -> list[Action]:
    menu = "&File"
    controllers, documents, exports = targets.controllers, targets.documents, targets.exports
    return [
        Action(
            "new",
            menu,
            "&New run",
            controllers.runs.fresh,
            ("N", "Ctrl+N"),
            "die-five",
            "The seed's next run",
        ),
        Action("condition", menu, "Show me a run &where…", targets.show_conditions, ("W",)),
        Action("blank", menu, "&Blank diagram", controllers.editor.start_blank, ("Ctrl+Shift+N",)),
        Action("open", menu + "-", "&Open…", documents.open, ("Ctrl+O",)),
        Action("save", menu + "-", "&Save", documents.save, ("Ctrl+S",)),
        Action("save_as", menu, "Save &as…", partial(documents.save, True), ("Ctrl+Shift+S",)),
        Action(
            "notes",
            menu,
            "&Title and notes…",
            lambda: forms.notes_form(targets.window, controllers.state.document).open(),
        ),
        Action(
            "export",
            menu + "-",
            "&Export…",
            exports.export,
            ("Ctrl+E",),
            "export",
            "A picture or a film",
            "Export",
        ),
        Action(
            "snapshot",
            menu,
            "Save a snapshot…",
            lambda: exports.snapshot(targets.picture_size()),
            ("Ctrl+Shift+E",),
        ),
        Action(
            "export_table",
            menu,
            "Export the arrows as CSV…",
            exports.export_table,
        ),
        Action(
            "export_tree",
            menu,
            "Export the genealogy…",
            exports.export_tree,
            tip="As Newick or for tskit",
            icon="tree",
            short="Export tree…",
        ),
        Action("worksheet", menu + "-", "Save a worksheet…", exports.save_worksheet),
        Action("print", menu, "&Print a worksheet…", exports.print_worksheet, ("Ctrl+P",)),
        Action("quit", menu + "-", "&Quit", targets.window.close, ("Ctrl+Q",)),
    ]


def edit_actions(targets: ActionTargets) -> list[Action]:
    menu = "&Edit"
    controllers = targets.controllers
    state, editor, clicks = controllers.state, controllers.editor, controllers.clicks

    def shows_run() -> bool:
        return state.current.view.shows_run

    def open_arrow_form(index: int | None) -> None:
        controllers.playback.pause()
        forms.arrow_form(targets.window, state.current, editor, index).open()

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
            lambda: targets.exports.copy(targets.picture_size()),
            ("Ctrl+C",),
        ),
        Action(
            "edit",
            menu + "-",
            "&Edit by hand",
            lambda: editor.set_editing(not state.current.editing),
            ("E",),
            "pencil",
            short="Edit",
            checked=lambda: state.current.editing,
        ),
        Action(
            "add_arrow",
            menu,
            "&Add an arrow or a mark…",
            lambda: open_arrow_form(None),
            ("A",),
            "plus",
            short="Add…",
            enabled=shows_run,
        ),
        Action(
            "change_arrow",
            menu,
            "C&hange the arrow or mark…",
            lambda: open_arrow_form(editor.chosen_arrow()),
            ("Shift+A",),
            enabled=shows_run,
        ),
        Action(
            "flip",
            menu,
            "&Flip its kind",
            editor.flip,
            ("S",),
            enabled=shows_run,
        ),
        Action(
            "delete",
            menu,
            "&Delete the arrow or mark",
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
            enabled=lambda: not state.current.run.settled,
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
            partial(clicks.click_pointed, Part.LINE),
            ("Return", "Enter"),
        ),
        Action(
            "add_line",
            keyboard,
            "Add that line to the sample",
            partial(clicks.click_pointed, Part.LINE, True),
            ("Shift+Return", "Shift+Enter"),
        ),
        Action(
            "click_top",
            keyboard,
            "Click that line's top",
            partial(clicks.click_pointed, Part.TOP),
            ("T",),
        ),
    ]
