"""Finding text that collides with other text, or leaves the page."""

from collections import defaultdict
from collections.abc import Iterator

from .shapes import Layer, Rect, Scene, Text

_CELL = 40.0
# Letters rarely fill their box, so boxes may touch by this much.
_SLACK = 0.3


def _cells(box: Rect) -> Iterator[tuple[int, int]]:
    for column in range(int(box.x // _CELL), int(box.right // _CELL) + 1):
        for row in range(int(box.y // _CELL), int(box.bottom // _CELL) + 1):
            yield column, row


def _is_on_page(box: Rect, scene: Scene) -> bool:
    return min(box.x, box.y, scene.width - box.right, scene.height - box.bottom) >= 0


def misplaced_texts(scene: Scene) -> list[tuple[Layer, Text]]:
    """The texts that leave the page or run into another. Marks give way to all other text."""
    placed: dict[tuple[int, int], list[Rect]] = defaultdict(list)
    misplaced = []
    for layer in sorted(scene.layers, key=lambda layer: layer is Layer.MARKS):
        for text in scene.layers[layer]:
            if not isinstance(text, Text) or not text.text.strip():
                continue
            x, y, across, down = text.box
            box = Rect(x + _SLACK, y + _SLACK, across - 2 * _SLACK, down - 2 * _SLACK)
            near = (other for cell in _cells(box) for other in placed[cell])
            if not _is_on_page(box, scene) or any(map(box.overlaps, near)):
                misplaced.append((layer, text))
                continue
            for cell in _cells(box):
                placed[cell].append(box)
    return misplaced


def without(scene: Scene, texts: list[tuple[Layer, Text]]) -> Scene:
    dropped = {id(text) for _, text in texts}
    layers = {
        layer: [shape for shape in shapes if id(shape) not in dropped]
        for layer, shapes in scene.layers.items()
    }
    return Scene(scene.width, scene.height, scene.background, layers)
