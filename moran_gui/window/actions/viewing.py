"""The Play and View menus."""

from dataclasses import replace
from functools import partial

from ...views import VIEWS, Command, View
from ..control.controllers import Controllers
from ..state import AppearanceState
from .declaration import Action, preference

_LAYERS_MENU, _COMMANDS_MENU = "&View/&Layers", "&View/&In the views"


def play_actions(controllers: Controllers) -> list[Action]:
    menu = "&Play"
    playback, jump = controllers.playback, controllers.views.jump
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
        preference(
            controllers.state.appearance,
            "auto_next",
            menu + "-",
            "Start the next run by itself",
            "R",
        ),
    ]


def _view_choices(controllers: Controllers) -> list[Action]:
    current = controllers.state.current
    return [
        Action(
            f"view_{name}",
            f"&View/{view.group.value}",
            view.title,
            partial(controllers.views.set_view, name),
            (str(number),) if number <= 9 else (),
            tip=view.tip,
            checked=partial(lambda own: current.view is own, view),
        )
        for number, (name, view) in enumerate(VIEWS.items(), 1)
    ]


def _command(controllers: Controllers, view: View, command: Command, menu: str) -> Action:
    is_on = command.checked
    return Action(
        command.name,
        menu,
        command.title,
        partial(controllers.views.run_command, view, command),
        command.keys,
        command.icon,
        short=command.short,
        checked=None if is_on is None else lambda: is_on(controllers.state.current.request),
    )


def _layer(
    controllers: Controllers, name: str, title: str, key: str, tip: str = "", icon: str = ""
) -> Action:
    current = controllers.state.current
    return Action(
        name,
        _LAYERS_MENU,
        title,
        partial(controllers.views.toggle_layer, name),
        (key,),
        icon,
        tip,
        checked=lambda: bool(getattr(current.options, name)),
        enabled=lambda: name not in current.view.fixed_layers,
    )


def _layers_and_commands(controllers: Controllers) -> list[Action]:
    commands = [(view, command) for view in VIEWS.values() for command in view.commands]
    plain = [pair for pair in commands if pair[1].checked is None]
    switches = [pair for pair in commands if pair[1].checked is not None]
    layer = partial(_layer, controllers)
    return [
        *(
            _command(controllers, *pair, _COMMANDS_MENU + ("" if number else "-"))
            for number, pair in enumerate(plain)
        ),
        layer("even", "Evenly spaced arrows", "V", "Off: the height is the true time"),
        replace(
            layer("time_right", "Time to the right", "Shift+T", "Off: time runs down"), menu="&View"
        ),
        layer("unused", "Unused arrows", "U", "Selective arrows that don't act, drawn faintly"),
        layer("marks", "Marks on the arrows", "K"),
        layer("merged", "Merged: 1 and 1+s", "M", "Don't tell neutral and selective arrows apart"),
        layer(
            "gather",
            "Gather dense lines",
            "G",
            "Where arrows can't be made out, sort the lines by descent",
        ),
        layer("no_spoilers", "No spoilers", "H", "Hide the outcome until fixation", "hidden"),
        layer("ahead", "Coming arrows", "Shift+H", "Draw the arrows still to come, in grey"),
        *(_command(controllers, *pair, _LAYERS_MENU) for pair in switches),
    ]


def _theme(appearance: AppearanceState, name: str) -> Action:
    def choose() -> None:
        appearance.preferences = replace(appearance.preferences, theme=name)

    return Action(
        f"theme_{name}",
        "&View/&Theme",
        name.capitalize(),
        choose,
        checked=lambda: appearance.preferences.theme == name,
    )


def view_actions(controllers: Controllers) -> list[Action]:
    menu = "&View"
    appearance, zoom = controllers.state.appearance, controllers.zoom

    def toggle_presenting() -> None:
        appearance.presenting = not appearance.presenting

    return [
        *_view_choices(controllers),
        *_layers_and_commands(controllers),
        Action(
            "zoom_in",
            menu + "-",
            "Zoom in",
            partial(zoom.zoom, 1.6),
            ("+", "=", "Ctrl++"),
            "zoom-in",
        ),
        Action(
            "zoom_out",
            menu,
            "Zoom out",
            partial(zoom.zoom, 1 / 1.6),
            ("-", "Ctrl+-"),
            "zoom-out",
        ),
        Action("fit", menu, "Fit the whole run", zoom.fit, ("0",), "fit"),
        Action(
            "follow",
            menu,
            "Follow the present",
            zoom.toggle_following,
            ("F",),
            "follow",
            checked=lambda: zoom.follows,
        ),
        Action(
            "pan_up",
            _COMMANDS_MENU + "-",
            "Pan up",
            partial(zoom.pan_on_screen, -0.25, 0),
            ("Shift+Up",),
        ),
        Action(
            "pan_down",
            _COMMANDS_MENU,
            "Pan down",
            partial(zoom.pan_on_screen, 0.25, 0),
            ("Shift+Down",),
        ),
        Action(
            "pan_left",
            _COMMANDS_MENU,
            "Pan left",
            partial(zoom.pan_on_screen, 0, -0.25),
            ("Alt+Left",),
        ),
        Action(
            "pan_right",
            _COMMANDS_MENU,
            "Pan right",
            partial(zoom.pan_on_screen, 0, 0.25),
            ("Alt+Right",),
        ),
        Action(
            "fewer_lines",
            _COMMANDS_MENU,
            "Zoom in across the lines",
            partial(zoom.zoom_across, 1.6),
            ("Alt+Up",),
        ),
        Action(
            "more_lines",
            _COMMANDS_MENU,
            "Zoom out across the lines",
            partial(zoom.zoom_across, 1 / 1.6),
            ("Alt+Down",),
        ),
        preference(appearance, "show_controls", menu + "-", "Controls", "F8", "controls"),
        preference(appearance, "show_charts", menu, "Charts", "F9", "charts"),
        Action(
            "present",
            menu,
            "Presenter mode",
            toggle_presenting,
            ("F5", "F11"),
            "present",
            short="Present",
            checked=lambda: appearance.presenting,
        ),
        replace(
            preference(appearance, "long_sentences", menu, "Say more under the picture", "I"),
            short="More",
        ),
        Action("escape", menu, "Clear, or leave", controllers.clicks.escape, ("Esc",)),
        *(_theme(appearance, name) for name in ("system", "light", "dark")),
        preference(appearance, "reduced_motion", menu, "Reduced motion"),
    ]
