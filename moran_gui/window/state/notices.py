"""Short messages to the user, which go away by themselves."""

from collections.abc import Callable
from typing import Any

from moran_engine import MoranError

from ...scene.markup import escaped
from .observable import Event


class Notices:
    def __init__(self) -> None:
        self.posted = Event[[str]]()
        self.withdrawn = Event[[]]()

    def say(self, markup: str) -> None:
        self.posted.emit(markup)

    def quote(self, text: str) -> None:
        """Say a text that may hold the user's own words, and so is no markup."""
        self.say(escaped(text))

    def attempt(self, action: Callable[..., object], *arguments: Any) -> None:
        """Do what the user asked for; if it can't be done, say why."""
        try:
            action(*arguments)
        except MoranError as error:
            self.quote(str(error))

    def slot(self, action: Callable[..., object], *arguments: Any) -> Callable[[], None]:
        """`attempt`, ready for a signal whose own arguments don't matter."""
        return lambda: self.attempt(action, *arguments)
