"""Is this better than the alternatives?"""

from lexgp_core.base.language import _
from lexgp_core.report.charts.against_goals import against_goals
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.exhibits import plan as exhibits
from lexgp_core.report.exhibits.methods import side_by_side
from lexgp_core.report.explain import captions, verdict
from lexgp_core.report.series import Series, plans_by
from lexgp_core.scenario import METHODS
from pages.parts import session, show

study = session.study()
plan, noun = study.plan(), study.noun
plans, caveats = plans_by(study, METHODS)
series = Series.of_rivals(plans)

show.answer(verdict.against_others(plans), captions.methods(noun))
show.warnings(caveats)

show.section(_("The totals, method by method"))
show.chart(
    against_today(series), captions.totals(plan), "totals", lambda: exhibits.against_today(series)
)

show.section(_("Targets against own goals"), captions.own_goals(study.scenario, study.noun))
show.note(captions.boxes(noun))
show.chart(
    against_goals(series),
    verdict.against_others(plans),
    "boxes",
    lambda: exhibits.against_goals(series),
)

show.section(_("The methods side by side"), captions.levels(study.scenario, study.noun))
show.table(side_by_side(plans).transposed(_("Method")), key="methods")
show.note(captions.measures(noun), captions.blend(study.scenario))
