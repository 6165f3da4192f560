"""Let runs play unattended, and watch the memory; then pause, and watch the processor.

Usage: soak.py [minutes]
"""

import gc
import sys
from dataclasses import replace

import psutil
from measuring import idle, report, window_on

from moran_engine import Labelled

minutes = float(sys.argv[1]) if len(sys.argv) > 1 else 20
window, process = window_on(Labelled(8, 0.25)), psutil.Process()
gc.freeze()
appearance = window.state.appearance
appearance.preferences = replace(appearance.preferences, auto_next=True, speed=8.0)
for tenth in range(1, 11):
    idle(6 * minutes)
    passed = f"{tenth * minutes / 10:g} minutes and {window.state.current.run.origin.run} runs"
    report(f"Memory after {passed}", f"{process.memory_info().rss / 2**20:.0f} MB")
window.controllers.playback.pause()
idle(3)
before = sum(process.cpu_times()[:2])
idle(20)
report("Processor time in 20 s, paused", f"{sum(process.cpu_times()[:2]) - before:.2f} s")
window.close()
