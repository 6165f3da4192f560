"""The Charts, Examples, Lessons and Help menus."""

from functools import partial

from ...charts import CHARTS
from ...examples import example_paths, example_title
from ...lessons.lesson import shipped_lessons
from ..control.bench import Bench
from ..desk import Desk
from .declaration import Action, Hooks


def chart_actions(bench: Bench) -> list[Action]:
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


def teaching_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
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
