"""The command line. Results go to standard output, and all else to standard error."""

import sys

from lexgp_core.base.errors import LexGPError
from lexgp_core.cli.commands import app
from lexgp_core.cli.terminal import reporter, say
from lexgp_core.solver import Interrupted, watching


def main() -> None:
    try:
        with watching(reporter()):
            app()
    except LexGPError as error:
        say(str(error))
        sys.exit(1 if isinstance(error, Interrupted) else 2)
