"""The parts of the window. Each observes the state, and none reaches into another."""
