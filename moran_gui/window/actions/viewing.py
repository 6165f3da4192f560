"""The Play and View menus."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...views import VIEWS
from ..control.bench import Bench
from .declaration import Action, Hooks, preference


def play_actions(bench: Bench) -> list[Action]:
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
            "forward",
        ),
        Action("back", menu, "One arrow &back", partial(playback.step, -1), ("Left",), "back"),
        Action("start", menu, "To the &start", partial(playback.seek, 0), ("Home",), "start"),
        Action("end", menu, "To the &end", partial(playback.seek, 1), ("End",), "end"),
        Action(
            "next_defining",
            menu + "-",
            "Next &defining event",
            partial(jump, 1),
            ("D",),
            "jump",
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
        preference(bench, "auto_next", menu + "-", "Start the next run by itself", ("R",)),
    ]


def _layer(bench: Bench, name: str, title: str, key: str = "", **more: Any) -> Action:
    def value() -> bool:
        return bool(getattr(bench.state.options, name))

    def toggle() -> None:
        bench.state.set_options(**{name: not value()})

    def matters() -> bool:
        return name not in bench.state.view.fixed_layers

    keys = (key,) if key else ()
    return Action(
        name, "&View/&Layers", title, toggle, keys, checked=value, enabled=matters, **more
    )


def view_actions(bench: Bench, hooks: Hooks) -> list[Action]:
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
            "swap",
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
            icon="book",
            short="The paper's case",
        ),
        Action(
            "redraw",
            more,
            "Run Algorithm 1 afresh",
            within("construction", bench.clicks.draw_afresh),
            icon="die-three",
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
            icon="hidden",
            tip="Hide the outcome until fixation",
        ),
        Action(
            "split",
            f"{menu}/&Layers",
            "Colour labels up to k as A",
            toggle_split,
            ("B",),
            "types",
            short="Labels as types",
            checked=lambda: state.options.split,
        ),
        Action(
            "zoom_in",
            menu + "-",
            "Zoom in",
            partial(playback.zoom, 1.6),
            ("+", "=", "Ctrl++"),
            "zoom-in",
        ),
        Action(
            "zoom_out",
            menu,
            "Zoom out",
            partial(playback.zoom, 1 / 1.6),
            ("-", "Ctrl+-"),
            "zoom-out",
        ),
        Action("fit", menu, "Fit the whole run", playback.fit, ("0",), "fit"),
        Action(
            "follow",
            menu,
            "Follow the present",
            lambda: playback.follow(not state.viewport.follow),
            ("F",),
            "follow",
            checked=lambda: state.viewport.follow,
        ),
        Action("pan_up", more + "-", "Pan up", partial(playback.pan, -0.25), ("Shift+Up",)),
        Action("pan_down", more, "Pan down", partial(playback.pan, 0.25), ("Shift+Down",)),
        preference(bench, "show_controls", menu + "-", "Controls", ("F8",), icon="controls"),
        preference(bench, "show_charts", menu, "Charts", ("F9",), icon="charts"),
        Action(
            "present",
            menu,
            "Presenter mode",
            lambda: state.update(presenting=not state.presenting),
            ("F5", "F11"),
            "present",
            short="Present",
            checked=lambda: state.presenting,
        ),
        Action("escape", menu, "Clear, or leave", escape, ("Esc",)),
        *themes,
        preference(bench, "reduced_motion", menu, "Reduced motion"),
    ]
