"""The version that every file and picture records."""

__version__ = "1.1.0"
