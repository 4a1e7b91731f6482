"""Limits on a scenario's text, checked before the TOML parser, whose work can grow far faster."""

import re

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, _
from lexgp_core.scenario.characters import STRING_OR_COMMENT

MOST_MEGABYTES, MOST_DEPTH, MOST_DIGITS = 4, 20, 100

_TOO_MUCH = {
    re.compile(rf"\.(?:[^.\n=,]*+\.){{{MOST_DEPTH - 1}}}"): N_(
        "Line {line} of the scenario has a key of more than {depth} parts. No setting needs that: "
        "remove the line."
    ),
    re.compile(rf"\b\d\w{{{MOST_DIGITS}}}|\.[\d_]{{{MOST_DIGITS}}}"): N_(
        "Line {line} of the scenario has a number of more than {digits} digits. Shorten it."
    ),
}
_TOO_DEEP = N_(
    "Line {line} of the scenario has brackets more than {depth} deep. No setting needs that: "
    "remove them."
)


def check_extent(text: str) -> None:
    if len(text) > MOST_MEGABYTES * 2**20:
        message = _(
            "The scenario is larger than {limit} MB. Check that it is the right file.",
            limit=MOST_MEGABYTES,
        )
        raise DataError(message)
    bare = STRING_OR_COMMENT.sub(lambda quoted: '""' + "\n" * quoted[0].count("\n"), text)

    def refusal(message: str, place: int) -> DataError:
        line = bare.count("\n", 0, place) + 1
        return DataError(_(message, line=line, depth=MOST_DEPTH, digits=MOST_DIGITS))

    for pattern, message in _TOO_MUCH.items():
        if found := pattern.search(bare):
            raise refusal(message, found.start())
    depth = 0
    for bracket in re.finditer(r"[][{}]", bare):
        depth = max(0, depth + (1 if bracket[0] in "[{" else -1))
        if depth > MOST_DEPTH:
            raise refusal(_TOO_DEEP, bracket.start())
