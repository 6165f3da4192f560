"""Frames with marks of mutation beside frames without, in the window of playback.py."""

import json

from measuring import report
from released import ROOT, measured, retina_screen

VIEWS = ("plain", "killed", "pruned")

with retina_screen() as screen:
    for size in (8, 100):
        model = {"name": "two-type", "size": size, "selection": 2 / size, "k": size // 2}
        without, marked = (
            measured(ROOT, "frames.py", screen | {"MORAN_MODEL": json.dumps(one)}, size, 3, *VIEWS)
            for one in (model, model | {"mutation": 1 / size})
        )
        for view, new in marked.items():
            ratio = new["ms"] / without[view]["ms"]
            figures = f"{new['ms']:.1f} ms, {ratio:.2f} of that without; {new['fps']:.0f} fps"
            report(f"A frame of the {view} view at N = {size} and θ = 1", figures)
    for size in (8, 100, 1000):
        model = {"name": "alleles", "size": size, "mutation": 2 / size}
        variables = screen | {"MORAN_MODEL": json.dumps(model)}
        plain, tree = measured(
            ROOT, "frames.py", variables, size, 3, "plain", "coalescent"
        ).values()
        figures = f"{tree['ms']:.1f} ms, {tree['ms'] / plain['ms']:.2f} of the plain view's"
        report(f"A frame of the coalescent at N = {size}", f"{figures}; {tree['fps']:.0f} fps")
