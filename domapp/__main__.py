"""``python -m domapp``."""

import sys

from domapp.cli.main import main

sys.exit(main())
