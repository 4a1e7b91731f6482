"""Is this better than the alternatives?"""

from lexgp_core.base.language import _
from lexgp_core.report.charts.against_goals import against_goals
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.exhibits import plan as exhibits
from lexgp_core.report.exhibits.methods import rules, side_by_side
from lexgp_core.report.explain import captions, verdict
from lexgp_core.report.series import Series, plans_by, plans_by_rule
from lexgp_core.scenario import METHODS
from pages.parts import session, show

study = session.study()
by_rule, flat, rule = plans_by_rule(study), study.plan("flat"), study.scenario.finish

show.answer(verdict.against_other_rules(by_rule, rule), verdict.against_flat(flat))
show.plain_table(rules(by_rule, rule, flat))
show.note(captions.scorecard(study.noun))

plans, caveats = plans_by(study, METHODS)
series = Series.of_rivals(plans)
show.section(_("The totals, method by method"))
show.note(captions.methods(study.noun))
totals = captions.totals(study.plan())
show.chart(against_today(series), totals, "totals", lambda: exhibits.against_today(series))

show.section(_("Targets against own goals"), captions.own_goals(study.scenario, study.noun))
show.note(boxes := captions.boxes(study.noun))
show.chart(
    against_goals(series), boxes, "boxes", lambda: exhibits.against_goals(series), opens_units=True
)

show.section(_("The methods side by side"), captions.levels(study.scenario, study.noun))
show.plain_table(side_by_side(plans))
show.note(*caveats)
