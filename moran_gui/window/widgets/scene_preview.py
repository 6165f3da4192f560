"""A still picture, as large as its room allows."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from ...export.qt.painter import render
from ...scene.shapes import Scene


class ScenePreview(QLabel):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.setAccessibleName(name)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(280, 200)

    def show_scene(self, scene: Scene | None) -> None:
        self.scene = scene
        if scene is None:
            self.clear()
            return
        ratio = self.devicePixelRatioF()
        scale = ratio * min(self.width() / scene.width, self.height() / scene.height)
        image = render(scene, max(1, int(scene.width * scale)), max(1, int(scene.height * scale)))
        image.setDevicePixelRatio(ratio)
        self.setPixmap(QPixmap.fromImage(image))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_scene(self.scene)
