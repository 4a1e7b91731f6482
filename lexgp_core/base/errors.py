"""Errors meant for the user. Each message is plain text: the place, the cause, the way out."""

from collections.abc import Sequence

from lexgp_core.base.language import _, digits


class LexGPError(Exception):
    """Anything that stops a result and that the user can put right."""


class DataError(LexGPError, ValueError):
    """The table or the scenario cannot be used as it stands."""


class OptimisationError(LexGPError):
    """The table and the scenario are well formed, but no plan came of them."""


def one_message(problems: Sequence[str], most: int = 200) -> str:
    """Every problem in one message, so that the user can mend them all in one pass."""
    if len(problems) == 1:
        return problems[0]
    lines = [_("{count} things need attention:", count=digits(len(problems)))]
    lines += [f"• {problem}" for problem in problems[:most]]
    if len(problems) > most:
        lines.append(_("… and {count} more.", count=digits(len(problems) - most)))
    return "\n".join(lines)
