"""What happens to this unit, and why?"""

import streamlit as st

from lexgp_core.charts.against_today import against_today
from lexgp_core.exhibits import plan as exhibits
from lexgp_core.explain import captions
from lexgp_core.language import _
from lexgp_core.sample import FIRST_UNITS
from lexgp_core.series import Series
from pages.parts import session, show
from pages.parts.widgets import bound

MOST_CHOSEN = 12

study = session.study()
plan, noun = study.plan(), study.noun
series = Series.of_levels(study)
units = plan.observed.index.tolist()
chosen = [unit for unit in FIRST_UNITS if unit in units]
show.answer(_("Units"))
for unit in chosen:
    show.chart(against_today(series, unit), unit, f"unit:{unit}", lambda: exhibits.against_today(series, unit))
