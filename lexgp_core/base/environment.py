"""The operator's settings, which come from the environment. docs/deployment.md lists them."""

import math
import os
from pathlib import Path

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _


def positive_setting(name: str, default: float) -> float:
    typed = os.environ.get(name) or str(default)
    try:
        if 0 < float(typed) < math.inf:
            return float(typed)
    except ValueError:
        pass
    raise DataError(
        _('{name} is "{typed}". Set it to a number above zero.', name=name, typed=typed)
    )


def path_setting(name: str) -> Path | None:
    return Path(typed) if (typed := os.environ.get(name)) else None
