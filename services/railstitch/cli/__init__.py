"""The railstitch command."""

import sys

_INTERRUPTED = 130


def main() -> None:
    try:
        from railstitch.cli.app import app

        app(prog_name="railstitch")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
