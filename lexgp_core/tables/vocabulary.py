"""What the words of a heading or a label say about it, in English and Spanish."""

import re

from lexgp_core.base.text import fold, words
from lexgp_core.tables.nouns import UNIT, noun_for

YEAR = re.compile(r"(?:19|20)\d\d(?:\s?[-/–]\s?(?:\d\d){1,2})?")

_STEMS = {
    "output": "output graduates graduating graduad egresad titulad credits crédito publicat "
    "publicac publish doctorate paper "
    "artícul jcr project proyect patent thes tesis revenue ingreso inpatient outpatient patient "
    "pacient discharg altas consulta visit loan borrow préstamo attendance pass aprobad points",
    "input": "input fund financia budget presupuest cost gasto spend expen salar labour labor "
    "staff personal plantilla employee emplead teacher profesor docente faculty doctors médico "
    "nurse enfermer bed cama computer ordenador room book fte pdi pas",
    "fixed input": "student estudiante alumn enrol matr pupil population población area superficie",
}
_MARKED = re.compile(r"(?i)^[({](IN?|ON?)[)}]|[({](IN?|ON?)[)}]$")
_MARKS = {"I": "input", "O": "output", "IN": "fixed input", "ON": "fixed output"}

_UNITS = re.compile(
    "unit|unidad|dmu|firm|company|empresa|bank|banco|branch|sucursal|provider|institution|"
    "institución|entity|entidad|country|país|geo|area|region|región|comunidad|comunidades|state|"
    "county|town|city|ciudad|provincias|municipios|court|juzgado|plant|site|store|agency"
)
_CODES = re.compile("id|code|código|codigo|cod|key|ukprn|unitid|urn")
_NUMBER = re.compile("no|nº|num|number|número")
_CATEGORIES = re.compile(
    "category|categoría|categoria|measure|medida|variable|indicator|indicador|concept|concepto|"
    "item|series|serie|sex|sexo|gender|age|edad|type|tipo|level|nivel|mode|marker|metric"
)
_CLASSES = re.compile(
    r"(?:all|both sexes|ambos sexos|men|women|male|female|hombres|varones|mujeres|full.time|"
    r"part.time|\d+\s?[-–]\s?\d+|de \d+ .*)"
)
_WHOLE = re.compile(
    r"\W*(?:(?:grand |gran |national )?total(?:es|s)?(?: general| nacional)?|world|mundo|"
    r"whole \w+|all(?: \w+)?|tod[oa]s(?: l[oa]s)?(?: \w+)?|conjunto(?: \w+)*)\W*"
)
_AGGREGATE = re.compile(
    r"\b(?:(?:sub)?total|world|income|ida|ibrd|oecd|ocde|hipc|dividend|small states|euro area|"
    r"zona (?:del )?euro|european union|unión europea|developed|developing|fragile|not classified|"
    r"asia|europe|latin america|north america|saharan|middle east|rest of|resto de)\b"
)


def marked_role(heading: str) -> str | None:
    """From (I), (O), (IN) or (ON), with which DEA programs mark their columns."""
    return _MARKS[(mark[1] or mark[2]).upper()] if (mark := _MARKED.search(heading)) else None


def guessed_role(column: str) -> str | None:
    """None for a heading that could be either, such as "Project staff"."""
    typed = words(column)
    kinds = [
        kind
        for kind, stems in _STEMS.items()
        for stem in stems.split()
        if any(word.startswith(stem) and (len(stem) > 3 or len(word) < 5) for word in typed)
    ]
    return None if {"input", "output"} <= set(kinds) else next(iter(kinds), None)


def names_units(heading: str) -> bool:
    """University, HE provider, REF_AREA."""
    return noun_for(heading) != UNIT or any(map(_UNITS.fullmatch, words(heading)))


def names_codes(heading: str) -> bool:
    """A word for a unit on its own, such as firm, or followed by one for a code."""
    *first, last = words(heading) or [""]
    if _CODES.fullmatch(last) or (
        first and _NUMBER.fullmatch(last) and all(map(names_units, first))
    ):
        return True
    return not first and names_units(last) and not last.endswith("s") and not guessed_role(last)


def names_categories(heading: str) -> bool:
    return any(map(_CATEGORIES.fullmatch, words(heading)))


def is_category(label: str) -> bool:
    """Women, Full-time, Staff costs."""
    return bool(_CLASSES.fullmatch(fold(label)) or (guessed_role(label) and not names_units(label)))


def is_the_whole(label: str) -> bool:
    return bool(_WHOLE.fullmatch(fold(label)))


def is_like_an_aggregate(label: str) -> bool:
    return bool(_AGGREGATE.search(fold(label)))
