"""``python -m relteach`` is the ``relteach`` command."""

import sys

from relteach.cli import main

if __name__ == "__main__":
    sys.exit(main())
