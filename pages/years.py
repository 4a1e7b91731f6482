"""Is it happening?"""

import streamlit as st

from lexgp_core.base.language import _
from pages.parts import session, show
from pages.parts.years.follow_up import follow_up
from pages.parts.years.path import path
from pages.parts.years.trend import trend

study, opening = session.study(), st.container()
sections = {_("Path"): path, _("Follow-up"): follow_up}
if len(study.table.years) > 1:
    sections[_("Trend")] = trend
show.tabs(sections, study, opening, key="years")
