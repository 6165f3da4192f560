"""Start the application: python main.py [command] [options]."""

import sys

from moran_gui.cli import main

if __name__ == "__main__":
    sys.exit(main())
