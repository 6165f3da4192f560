"""The Charts, Examples, Lessons and Help menus."""

from functools import partial

from ...charts import CHARTS
from ...examples import example_paths, example_title
from ...lessons.lesson import shipped_lessons
from ..control.controllers import Controllers
from .declaration import Action, ActionTargets


def chart_actions(controllers: Controllers) -> list[Action]:
    charts, current = controllers.charts, controllers.state.current
    return [
        *(
            Action(f"enlarge_{name}", "&Charts", chart.title, partial(charts.enlarge, name))
            for name, chart in CHARTS.items()
        ),
        *(
            Action(
                f"chart_{name}",
                "&Charts/&In the side panel" + ("" if number else "-"),
                chart.title,
                partial(charts.toggle_in_panel, name),
                checked=partial(lambda own: own in current.preferences.charts, name),
            )
            for number, (name, chart) in enumerate(CHARTS.items())
        ),
    ]


def teaching_actions(targets: ActionTargets) -> list[Action]:
    menu = "&Lessons"
    lessons, files = targets.controllers.lessons, targets.lesson_files
    return [
        *(
            Action(
                f"example_{name}",
                "E&xamples",
                example_title(name),
                partial(targets.documents.open_example, name),
            )
            for name in example_paths()
        ),
        *(
            Action(f"lesson_{number}", menu, f"{number}. {title}", partial(files.open, path))
            for number, (path, title) in enumerate(shipped_lessons().items(), 1)
        ),
        Action(
            "advance",
            menu + "-",
            "Next step, or next arrow",
            partial(lessons.advance, 1),
            ("PgDown",),
        ),
        Action(
            "retreat",
            menu,
            "Previous step, or previous arrow",
            partial(lessons.advance, -1),
            ("PgUp",),
        ),
        Action("open_lesson", menu + "-", "&Open a lesson file…", files.open),
        Action("add_step", menu, "&Add this as a step to my lesson…", files.add_step, ("Ctrl+L",)),
        Action(
            "add_step_to", menu, "Add this to another lesson file…", partial(files.add_step, True)
        ),
        Action("notation", "&Help", "&Notation", partial(targets.show_help, "Notation"), ("F1",)),
        Action(
            "keys", "&Help", "&Keys and mouse", partial(targets.show_help, "Keys and mouse"), ("?",)
        ),
        Action("about", "&Help", "&About", partial(targets.show_help, "About")),
    ]
