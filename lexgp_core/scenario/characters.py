"""Characters that come with text pasted from a document, and that nobody can see are wrong."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import islice

from lexgp_core.base.errors import MOST_PROBLEMS
from lexgp_core.base.language import N_, _

# As TOML has them. One that is never closed runs to the end, so no text is scanned twice.
STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\[\s\S]?|"(?!""))*+"{0,5}'
    r"|\'\'\'(?:[^']++|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]++|\\.?)*+"?'
    r"|'[^'\n]*+'?|#.*"
)
_UNUSUAL = re.compile(r"[^\t\n\r -~]")
_SPACE = N_("Type an ordinary space in its place.")
_KINDS = {
    "\u00a0\u2007\u202f": (N_("a no-break space"), _SPACE),
    "“”„‟«»‘’‚‛″＂": (N_("a curly or angled quote"), N_('Type a straight one, ", in its place.')),
    "−–—‐‑‒": (N_("a typographic dash or minus"), N_("Type a hyphen, -, in its place.")),
}


def in_syntax(text: str) -> list[str]:
    """A message for each that TOML refuses. Quotes and comments may hold all but the controls."""
    blanked = STRING_OR_COMMENT.sub(lambda quoted: _blanked(quoted[0]), text)
    return _described(text, (match.start() for match in _UNUSUAL.finditer(blanked)))


def _blanked(quoted: str) -> str:
    """A string that is never closed stays, for a curly quote may have been meant to close it."""
    is_whole = quoted[0] == "#" or quoted[1:].endswith(quoted[0])
    return re.sub(r"[^\x00-\x7f]", " ", quoted) if is_whole else quoted


def in_refused_text(text: str, refusal: str) -> list[str]:
    """The same for the keys and values in quotes that a message has refused."""
    unusual = (s for s in STRING_OR_COMMENT.finditer(text) if not s[0].isprintable())
    refused = (
        s
        for s in islice(unusual, 1000)
        if f'"{s[0][1:-1]}"' in refusal or repr(s[0][1:-1]) in refusal
    )
    places = (p for string in refused for p in range(*string.span()) if not text[p].isprintable())
    return _described(text, places)


def _described(text: str, places: Iterable[int]) -> list[str]:
    """Once for each character in each line."""
    messages: dict[tuple[int, str], str] = {}
    odd = ((place, kind) for place in places if (kind := _kind(text[place])))
    for place, (name, remedy) in islice(odd, MOST_PROBLEMS):
        line, character = text.count("\n", 0, place) + 1, text[place]
        message = _(
            "Line {line} of the scenario has {character} ({code}) at column {column}. {remedy}",
            line=line,
            character=_(name),
            code=f"{character} " * character.isprintable() + f"U+{ord(character):04X}",
            column=place - text.rfind("\n", 0, place),
            remedy=_(remedy),
        )
        messages.setdefault((line, character), message)
    return list(messages.values())


def _kind(character: str) -> tuple[str, str] | None:
    for characters, kind in _KINDS.items():
        if character in characters:
            return kind
    category = unicodedata.category(character)
    if category.startswith("Z"):
        return N_("an unusual space"), _SPACE
    if category in ("Cc", "Cf"):
        return N_("an invisible character"), N_("Delete it, or type the line again.")
    return None
