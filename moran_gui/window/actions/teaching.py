"""The Charts, Examples, Lessons and Help menus."""

from functools import partial

from ...charts import CHARTS
from ...charts.statistics import About
from ...examples import example_paths, example_title
from ...lessons.course import course
from ..control.controllers import Controllers
from .declaration import Action, ActionTargets

SIDE_CHARTS_MENU = "&Charts/&In the side panel"
_SUBMENUS = {
    About.TYPES: "/&Drift",
    About.MUTATION: "/&Mutation",
    About.ALLELES: "/The &coalescent",
}


def chart_actions(controllers: Controllers) -> list[Action]:
    charts = controllers.charts
    menus = {name: _SUBMENUS.get(chart.about, "") for name, chart in CHARTS.items()}
    return [
        *(
            Action(
                f"enlarge_{name}",
                "&Charts" + menus[name],
                chart.title,
                partial(charts.enlarge, name),
            )
            for name, chart in CHARTS.items()
        ),
        *(
            Action(
                f"chart_{name}",
                SIDE_CHARTS_MENU + menus[name] + ("" if number else "-"),
                chart.title,
                partial(charts.toggle_in_panel, name),
                checked=partial(lambda own: own in charts.side_charts, name),
            )
            for number, (name, chart) in enumerate(CHARTS.items())
        ),
    ]


def teaching_actions(targets: ActionTargets) -> list[Action]:
    menu = "&Lessons"
    tasks, files = targets.controllers.tasks, targets.lesson_files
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
        Action("course", menu, "The &course", files.show_course, ("L",), "book", short="Lessons"),
        *(
            Action(
                f"lesson_{number}",
                menu + ("-" if number == 1 else ""),
                f"{number}. {lesson.title}",
                partial(files.open_from_course, lesson, 0),
            )
            for number, lesson in enumerate(course(), 1)
        ),
        Action(
            "advance",
            menu + "-",
            "Next step, or next arrow",
            partial(tasks.advance, 1),
            ("PgDown",),
        ),
        Action(
            "retreat",
            menu,
            "Previous step, or previous arrow",
            partial(tasks.advance, -1),
            ("PgUp",),
        ),
        Action("open_lesson", menu + "-", "&Open a lesson file…", files.open),
        Action("add_step", menu, "&Add this as a step to my lesson…", files.add_step, ("Ctrl+L",)),
        Action("edit_lesson", menu, "&Edit my lesson…", files.edit, ("Ctrl+Shift+L",)),
        Action(
            "edit_other_lesson", menu, "New lesson, or another to edit…", partial(files.edit, True)
        ),
        Action(
            "lesson_page",
            menu + "-",
            "Save this lesson as a &web page…",
            partial(files.with_lesson, targets.exports.export_lessons),
        ),
        Action(
            "course_page",
            menu,
            "Save the whole course as a web page…",
            partial(targets.exports.export_lessons, None, "moran-course"),
        ),
        Action("notation", "&Help", "&Notation", partial(targets.show_help, "Notation"), ("F1",)),
        Action(
            "keys", "&Help", "&Keys and mouse", partial(targets.show_help, "Keys and mouse"), ("?",)
        ),
        Action("add_to_desktop", "&Help", "Add to the &desktop", targets.documents.add_to_desktop),
        Action("about", "&Help", "&About", partial(targets.show_help, "About")),
    ]
