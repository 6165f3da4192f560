"""Open the window: python -m moran_gui [FILE]. The desktop's launcher starts it this way."""

import sys

from .cli import main_window

if __name__ == "__main__":
    sys.exit(main_window())
