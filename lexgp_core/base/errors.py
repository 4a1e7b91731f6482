"""Errors meant for the user. Each message is plain text: the place, the cause, the way out."""

from collections.abc import Sequence
from typing import Any

from lexgp_core.base.language import _, digits

MOST_PROBLEMS = 200


class LexGPError(Exception):
    """Anything that stops a result and that the user can put right.

    Example:
        >>> issubclass(DataError, LexGPError) and issubclass(OptimisationError, LexGPError)
        True
    """

    def __reduce__(self) -> tuple[Any, ...]:
        """Without calling __init__, whose arguments a subclass may change, so that any of these
        can be sent back from a worker process."""
        return _rebuilt, (type(self), *self.args), self.__dict__


def _rebuilt(kind: type[LexGPError], *args: object) -> LexGPError:
    return kind.__new__(kind, *args)


class DataError(LexGPError, ValueError):
    """The table or the scenario cannot be used as it stands.

    Example:
        >>> try:
        ...     load("missing.toml")
        ... except DataError as error:
        ...     print("missing.toml" in str(error))
        True
    """


class OptimisationError(LexGPError):
    """The table and the scenario are well formed, but no plan came of them.

    Example:
        >>> issubclass(LimitsClash, OptimisationError)
        True
    """


class LimitsClash(OptimisationError):
    """No plan can keep all the limits. The message says which clash, and what would work.

    Example:
        >>> table, scenario = load()
        >>> too_much = scenario.edit("units", "UGR", "variables", "Publications", min=1e9)
        >>> try:
        ...     allocate(table, too_much)
        ... except LimitsClash as error:
        ...     print("UGR" in str(error))
        True
    """


class Interrupted(OptimisationError):
    """A solve took longer than LEXGP_TIME_LIMIT. It says nothing of whether there is a plan.

    Example:
        >>> try:
        ...     plan = allocate(*load())
        ... except Interrupted:
        ...     plan = None
    """


def one_message(problems: Sequence[str], count: int | None = None) -> str:
    """Every problem in one message, so that the user can mend them all in one pass. `count` is
    how many there are, where only the first have been put into words."""
    if (count := count or len(problems)) == 1:
        return problems[0]
    lines = [_("{count} things need attention:", count=digits(count))]
    lines += [f"• {problem}" for problem in problems[:MOST_PROBLEMS]]
    if (more := count - len(lines) + 1) > 0:
        lines.append(_("… and {count} more.", count=digits(more)))
    return "\n".join(lines)
