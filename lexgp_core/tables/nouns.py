"""The word for a unit, which follows the table: university, hospital, school."""

from dataclasses import dataclass

from lexgp_core.base.language import N_, _, digits
from lexgp_core.base.text import words


@dataclass(frozen=True)
class Noun:
    """Messages take one as {unit.one}, {unit.many}, {unit.the_one} or {unit.the_many}."""

    forms: str
    """Those four forms between bars. A language with genders adds a fifth, {unit.ending}."""

    def __getattr__(self, form: str) -> str:
        if form not in _FORMS:
            raise AttributeError(form)
        return _(self.forms).split("|")[_FORMS.index(form)]

    def count(self, number: int) -> str:
        return f"{digits(number)} {self.one if number == 1 else self.many}"


_FORMS = ("one", "many", "the_one", "the_many", "ending")

_OTHER_HEADINGS = {
    N_("university|universities|the university|the universities"): "universidad universidades",
    N_("school|schools|the school|the schools"): "colegio colegios escuela escuelas",
    N_("college|colleges|the college|the colleges"): "",
    N_("faculty|faculties|the faculty|the faculties"): "facultad facultades",
    N_("department|departments|the department|the departments"): "departamento departamentos",
    N_("hospital|hospitals|the hospital|the hospitals"): "hospitales",
    N_("clinic|clinics|the clinic|the clinics"): "clínica clínicas",
    N_("library|libraries|the library|the libraries"): "biblioteca bibliotecas",
    N_("centre|centres|the centre|the centres"): "center centro centros",
    N_("district|districts|the district|the districts"): "distrito distritos",
    N_("municipality|municipalities|the municipality|the municipalities"): "municipio municipios",
    N_("province|provinces|the province|the provinces"): "provincia provincias",
    N_("office|offices|the office|the offices"): "oficina oficinas",
    N_("farm|farms|the farm|the farms"): "granja granjas",
    N_("hotel|hotels|the hotel|the hotels"): "hoteles",
}
UNIT = Noun(N_("unit|units|the unit|the units"))


def noun_for(heading: str) -> Noun:
    """From the heading of the column that names the units."""
    for forms, others in _OTHER_HEADINGS.items():
        if set(words(heading)) & {*forms.split("|"), *others.split()}:
            return Noun(forms)
    return UNIT
