"""``python -m wttga``."""

import sys

from wttga.cli import main

if __name__ == "__main__":
    sys.exit(main())
