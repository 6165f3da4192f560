"""The random numbers that a seed stands for."""
