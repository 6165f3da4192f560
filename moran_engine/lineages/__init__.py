"""Tracing a run upwards: lineages, selection graphs and trees."""
