"""The whole window on an X server at 200%, beside the first release and beside a bare strip.

Usage: playback.py [seconds for each case] [N ...]
"""

import sys
from statistics import median

from measuring import report
from released import RELEASE, ROOT, measured, release_checkout, retina_screen

# On a shared machine, the ratio of a single round may be off by half.
ROUNDS = 5


def medians(rounds):
    return {name: median(one[name] for one in rounds) for name in rounds[0]}


duration = float(sys.argv[1]) if len(sys.argv) > 1 else 2
with release_checkout() as release, retina_screen() as screen:
    for what, height in (("A bare strip", 40), ("A bare picture, copied whole", 600)):
        times = [measured(ROOT, "bare_strip.py", screen, height) for _ in range(ROUNDS)]
        report(f"{what}, ms a frame", f"{median(times):.2f}")
    for size in sys.argv[2:] or (8, 20, 50, 1000):
        rounds = [
            [measured(tree, "frames.py", screen, size, duration) for tree in (release, ROOT)]
            for _ in range(ROUNDS)
        ]
        for case in rounds[0][1]:
            old, new = (medians([pair[side][case] for pair in rounds]) for side in (0, 1))
            print(
                f"N = {size:<5}{case:<13}{new['ms']:5.1f} ms,"
                f" {new['ms'] / old['ms']:.2f} of {RELEASE}"
                f" ({old['ms']:.1f} ms, {old['fps']:.0f} fps);"
                f" {new['busy'] / old['busy']:.2f} of its busy time; {new['fps']:.0f} fps,"
                f" {new['on_time']:.1%} on time, longest {new['longest_ms']:.0f} ms",
                flush=True,
            )
