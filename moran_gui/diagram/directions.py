"""The words for places in a picture, which depend on the way that time runs."""

from typing import NamedTuple


class Directions(NamedTuple):
    forwards: str
    backwards: str
    at_start: str
    at_end: str
    # Of positions: towards 1, towards N, and the one nearest to 1.
    before: str
    after: str
    onwards: str
    first: str
    # Of two pictures: their names, and where they stand.
    first_picture: str
    second_picture: str
    in_first: str
    in_second: str


TIME_DOWN = Directions(
    *("down", "up", "at the top", "at the bottom"),
    *("left of", "right of", "to the right", "leftmost"),
    *("left", "right", "on the left", "on the right"),
)
TIME_RIGHT = Directions(
    *("to the right", "back", "at the start", "at the end"),
    *("above", "below", "down", "topmost"),
    *("upper", "lower", "above", "below"),
)
