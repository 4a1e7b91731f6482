"""How names are matched, and how names and numbers are written in sentences."""

import difflib
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal
from functools import cache
from itertools import dropwhile

from babel.dates import format_date

from lexgp_core.base.language import _, digits, language

_HALF_UP = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)


def fold(name: str) -> str:
    """A name without the differences that people do not see: case, spaces, composed accents."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def words(heading: str) -> list[str]:
    """The folded words of a heading such as Academic_staff or TeachingStaff."""
    return re.findall(r"[^\W_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading)))


def find(name: str, names: Iterable[str]) -> str | None:
    """The spelling that `names` has for `name`: the exact one, or else the only one like it."""
    return finder(names)(name)


def finder(names: Iterable[str]) -> Callable[[str], str | None]:
    """`find` for many names, with each of `names` folded once at most."""
    exact = set(names)

    @cache
    def alike() -> dict[str, str | None]:
        found: dict[str, str | None] = {}
        for name in exact:
            found[fold(name)] = None if fold(name) in found else name
        return found

    return lambda name: name if name in exact else alike().get(fold(name))


def suggestion(name: str, names: Iterable[str]) -> str:
    """A sentence that offers the nearest of `names`, or some of them if none is near."""
    by_fold = {fold(other)[:200]: other for other in names}
    if nearest := difflib.get_close_matches(fold(name)[:200], by_fold, n=1, cutoff=0.55):
        return _('Did you mean "{name}"?', name=by_fold[nearest[0]])
    return _("Choose from {names}.", names=listing([*map(quoted, by_fold.values())], most=12))


def quoted(name: str) -> str:
    return _('"{name}"', name=name)


def listing(items: Sequence[str], most: int = 6) -> str:
    """A, B and C. A long list ends with a count of the rest."""
    shown = list(items[:most])
    if len(items) > most:
        shown.append(_("{count} more", count=digits(len(items) - most)))
    if len(shown) < 2:
        return "".join(shown)
    return _("{others} and {last}", others=", ".join(shown[:-1]), last=shown[-1])


def shortened(name: str, width: int) -> str:
    """Cut in the middle, since long names often differ only at one end."""
    name = " ".join(name.split())
    tail = width // 2
    return name if len(name) <= width else f"{name[: width - tail - 1]}…{name[-tail:]}"


def abridged(names: Sequence[str], width: int) -> list[str]:
    """If some are too long, all lose the words that most begin with, such as "University of"."""
    parts = [name.split() for name in names]
    if max(map(len, names), default=0) > width:
        # By its stem, so that Universidad and Universitat count as one.
        while openers := Counter(part[0][:8] for part in parts if len(part) > 1).most_common(1):
            stem, count = openers[0]
            if count < max(3, len(names) / 2):
                break
            parts = [
                _without_opener(part) if part and part[0][:8] == stem else part for part in parts
            ]
    rests = [" ".join(part) for part in parts]
    cut = [rest != " ".join(name.split()) for name, rest in zip(names, rests, strict=True)]
    return [shortened("…" * is_cut + rest, width) for is_cut, rest in zip(cut, rests, strict=True)]


def _without_opener(words: list[str]) -> list[str]:
    """And without the "of the" that follows it."""
    return [*dropwhile(str.islower, words[1:])] or words[1:] or words


def decimals(magnitude: float) -> int:
    """The decimal places that show about four significant digits at this magnitude."""
    if magnitude == 0 or not math.isfinite(magnitude):
        return 0
    return max(0, 3 - math.floor(math.log10(abs(magnitude))))


def number(value: float, places: int, *, signed: bool = False) -> str:
    """To a fixed number of places, with a true minus sign, and none on what rounds to zero."""
    rounded = _rounded(value, places)
    sign = "−" if rounded < 0 else "+" if signed and rounded > 0 else ""
    return sign + digits(abs(rounded), places)


def _rounded(value: float, places: int) -> float:
    """As a spreadsheet does: a half goes up, and round-off in a sum cannot tip it either way."""
    if not math.isfinite(value):
        return value
    return float(_HALF_UP.quantize(Decimal(f"{value:.15g}"), Decimal(1).scaleb(-places)))


def amount(
    value: float, measure: str | None = None, *, signed: bool = False, places: int | None = None
) -> str:
    """6,159,236 or 12.5, with its unit of measure if it has one."""
    most = decimals(value) if places is None else places
    needed = len(f"{_rounded(value, most):.{most}f}".partition(".")[2].rstrip("0"))
    return f"{number(value, needed, signed=signed)} {measure or ''}".strip()


def exactly(value: float, measure: str | None = None, *, signed: bool = False) -> str:
    """A setting, with every digit that was typed."""
    return amount(value, measure, signed=signed, places=decimals(value) + 9)


def percent(value: float, *, signed: bool = True) -> str:
    """A figure already in per cent, to one place; to more where one place would hide it."""
    places = next((p for p in (1, 2, 3, 4) if round(value, p)), 1)
    return _("{figure}%", figure=number(value, places, signed=signed))


def typed_percent(value: float, *, signed: bool = False) -> str:
    """A setting, with just the digits that it has: 15% or −3.25%."""
    return _("{figure}%", figure=amount(value, signed=signed, places=6))


def with_measure(name: str, measure: str | None) -> str:
    return f"{name} ({measure})" if measure else name


def written_date(day: date) -> str:
    return format_date(day, "long", locale={"en": "en_GB"}.get(language(), language()))
