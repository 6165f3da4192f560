"""One short run with every kind of arrow, and how each has to look in the defining view."""

from moran_engine import Arrows, Labelled, Realisation, save
from moran_gui.cli import main

# Label 2 fixes. Tail, head, the number of heads, and the dashes that say the role.
LOOKS = [
    (2, 1, 1, "solid"),
    (3, 4, 2, "solid"),
    (2, 4, 1, "dashed"),
    (3, 2, 1, "dotted"),
    (4, 3, 2, "dashed"),
    (1, 2, 1, "dotted"),
]
# Below each arrow, the positions of label 2's descendants, whose lines are bold.
BOLD = [{1, 2}, {1, 2}, {1, 2, 4}, {1, 4}, {1, 3, 4}, {1, 2, 3, 4}]
KINDS = {1: "neutral", 2: "selective"}
ROWS = [(time, tail, head, KINDS[heads]) for time, (tail, head, heads, _) in enumerate(LOOKS, 1)]


def saved(folder, rows=ROWS):
    path = folder / "showcase.moran"
    save(Realisation(Labelled(4, 0.5), Arrows.of(rows)), path)
    return path


def exported(path, *flags):
    plain = ["--view", "defining", "--no-marks", "--no-legend", "--width", "15", "--height", "10"]
    assert main(["export", str(saved(path.parent)), *plain, *flags, "-o", str(path)]) == 0
    return path


def check_weights(picture, arrows):
    """The ancestor's descendants are bold, their lines and their arrows alike."""
    below = (arrows[1].y - arrows[0].y) / 2
    widths = {
        (row, position): picture.line_width(position, arrow.y + below)
        for row, arrow in enumerate(arrows)
        for position in (1, 2, 3, 4)
    }
    bold = [width for (row, position), width in widths.items() if position in BOLD[row]]
    thin = [width for (row, position), width in widths.items() if position not in BOLD[row]]
    assert min(bold) > 1.7 * max(thin), widths
    assert arrows[0].width > 1.3 * arrows[1].width, arrows


def check_pixels(picture):
    arrows = picture.arrows()
    assert [arrow[:4] for arrow in arrows] == LOOKS, arrows
    check_weights(picture, arrows)
