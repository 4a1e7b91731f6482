"""The command line. Results go to standard output, and all else to standard error."""

import sys

from lexgp_core.base.errors import Interrupted, LexGPError
from lexgp_core.cli.commands import app
from lexgp_core.cli.terminal import say


def main() -> None:
    try:
        app()
    except LexGPError as error:
        say(str(error))
        sys.exit(1 if isinstance(error, Interrupted) else 2)
