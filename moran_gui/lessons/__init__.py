"""Lessons: reading and writing their files, and checking their numbers. No Qt."""
