"""How names are matched, and how names and numbers are written in sentences."""

import difflib
import math
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple


def fold(name: str) -> str:
    """A name without the differences that people do not see: case, spaces, composed accents."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def find(name: str, names: Iterable[str]) -> str | None:
    """The spelling that `names` has for `name`: the exact one, or else the only one like it."""
    names = list(names)
    if name in names:
        return name
    alike = [other for other in names if fold(other) == fold(name)]
    return alike[0] if len(alike) == 1 else None


def suggestion(name: str, names: Iterable[str]) -> str:
    """A sentence that offers the nearest of `names`, or some of them if none is near."""
    by_fold = {fold(other): other for other in names}
    if nearest := difflib.get_close_matches(fold(name), by_fold, n=1, cutoff=0.55):
        return f'Did you mean "{by_fold[nearest[0]]}"?'
    return f"Choose from {listing([quoted(other) for other in by_fold.values()], most=12)}."


def quoted(name: str) -> str:
    return f'"{name}"'


def listing(items: Sequence[str], most: int = 6) -> str:
    """A, B and C. A long list ends with a count of the rest."""
    shown = list(items[:most])
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def decimals(magnitude: float) -> int:
    """The decimal places that show about four significant digits at this magnitude."""
    if magnitude == 0 or not math.isfinite(magnitude):
        return 0
    return max(0, 3 - math.floor(math.log10(abs(magnitude))))


def amount(value: float, measure: str | None = None, *, signed: bool = False) -> str:
    """6,159,236 or 12.5, with its unit of measure if it has one."""
    digits = f"{abs(value):,.{decimals(value)}f}"
    if "." in digits:
        digits = digits.rstrip("0").rstrip(".")
    return f"{_sign(value, signed)}{digits} {measure or ''}".strip()


def percent(value: float, *, signed: bool = True) -> str:
    """A figure already in per cent, to one place; to more where one place would hide it."""
    places = next((p for p in (1, 2, 3, 4) if round(value, p)), 1)
    return f"{_sign(round(value, places), signed)}{abs(value):,.{places}f}%"


def _sign(value: float, signed: bool) -> str:
    return "−" if value < 0 else "+" if signed and value > 0 else ""


class Noun(NamedTuple):
    """What the units are called."""

    one: str
    many: str

    def count(self, number: int) -> str:
        return f"{number:,} {self.one if number == 1 else self.many}"


_NOUNS = {
    Noun("university", "universities"): ("universidad", "universidades"),
    Noun("school", "schools"): ("colegio", "escuela"),
    Noun("college", "colleges"): (),
    Noun("faculty", "faculties"): ("facultad",),
    Noun("department", "departments"): ("departamento",),
    Noun("hospital", "hospitals"): ("hospitales",),
    Noun("clinic", "clinics"): ("clínica",),
    Noun("library", "libraries"): ("biblioteca",),
    Noun("centre", "centres"): ("center", "centro"),
    Noun("district", "districts"): ("distrito",),
    Noun("municipality", "municipalities"): ("municipio",),
    Noun("province", "provinces"): ("provincia",),
    Noun("branch", "branches"): ("sucursal",),
    Noun("office", "offices"): ("oficina",),
    Noun("site", "sites"): (),
    Noun("farm", "farms"): (),
    Noun("hotel", "hotels"): (),
}


def noun_for(heading: str) -> Noun:
    """The word for a unit, from the heading of the column that names the units."""
    words = set(fold(heading.replace("_", " ")).split())
    known = (noun for noun, aliases in _NOUNS.items() if words & {*noun, *aliases})
    return next(known, Noun("unit", "units"))
