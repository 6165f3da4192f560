"""The widgets for the sliders and fields that views declare."""

from collections.abc import Callable

from ... import views
from ...diagram.request import PictureRequest
from ...views import Change, TextField
from ..state import CurrentPicture, Notices
from .fields import Field
from .parts import MarkupLabel, Slider

LEAST_WIDTH = 70


class SliderControl:
    def __init__(
        self, declared: views.Slider, current: CurrentPicture, apply: Callable[[Change], None]
    ) -> None:
        self._declared = declared
        self.label = MarkupLabel(wrap=False)
        self.label.setMinimumWidth(48)
        self.widget = Slider(
            declared.name, lambda value: apply(Change(declared.write(current.options, value)))
        )
        self.widget.setMinimumWidth(LEAST_WIDTH)
        self.widget.setMaximumWidth(140)

    def show(self, request: PictureRequest) -> None:
        value = self._declared.read(request.options)
        self.widget.show_value(value, 0, self._declared.largest(request))
        self.label.say(f"${self._declared.symbol} = {value}$")


class FieldControl:
    def __init__(
        self,
        declared: TextField,
        current: CurrentPicture,
        apply: Callable[[Change], None],
        notices: Notices,
    ) -> None:
        self._declared = declared
        self._notices = notices
        self.label = MarkupLabel(declared.label, wrap=False)
        self.widget = Field(
            declared.name,
            lambda text: apply(declared.write(current.request, text)),
            eager=lambda: False,
        )
        self.widget.judged.connect(self._complain)
        self.widget.setMinimumWidth(LEAST_WIDTH)
        self.widget.setMaximumWidth(110)

    def _complain(self, message: str) -> None:
        if message:
            self._notices.say(message)

    def show(self, request: PictureRequest) -> None:
        self.widget.show_text(self._declared.read(request))
