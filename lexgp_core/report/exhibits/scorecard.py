"""The scorecard of one plan, or of several side by side."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from lexgp_core.base.language import _, digits
from lexgp_core.base.text import percent
from lexgp_core.planning.scorecard import Move, Scorecard
from lexgp_core.report.exhibits.exhibit import WRITTEN, Column, Exhibit
from lexgp_core.report.explain.verdict import who


class Score(NamedTuple):
    heading: str
    figure: str
    move: Move | None = None


def scores(card: Scorecard) -> list[Score]:
    def furthest(heading: str, move: Move | None) -> Score:
        if move is None:
            return Score(heading, _("None"))
        return Score(heading, percent(move.change_pct), move)

    return [
        Score(_("System goals met"), _("{count} of {all}", count=card.goals_met, all=card.goals)),
        furthest(_("Deepest cut"), card.deepest_cut),
        furthest(_("Steepest rise"), card.steepest_rise),
        Score(_("Singled out"), digits(card.singled_out)),
        *(
            Score(
                _("Changes hands: {variable}", variable=name),
                percent(round(100 * share, 6), signed=False),
            )
            for name, share in card.changing_hands.items()
        ),
        Score(_("Cannot attain their targets"), digits(card.unattainable)),
    ]


def scorecards(cards: Mapping[str, Scorecard], title: Callable[[str], str] = str) -> Exhibit:
    """A column a plan, under its name. `title` gives a unit's name in full."""
    plans = {name: {score.heading: score for score in scores(card)} for name, card in cards.items()}
    rows = []
    for heading in dict.fromkeys(heading for plan in plans.values() for heading in plan):
        found = [plan.get(heading, Score(heading, "–")) for plan in plans.values()]
        rows.append([heading, *(score.figure for score in found)])
        if any(moves := [score.move for score in found]):
            rows.append([_("… in"), *(move.variable if move else "–" for move in moves)])
            rows.append([_("… at"), *(who(move, title) if move else "–" for move in moves)])
    headings, *figures = zip(*rows, strict=True)
    columns = [Column(name, column, WRITTEN) for name, column in zip(plans, figures, strict=True)]
    return Exhibit(_("Scorecard"), [Column(_("Scorecard"), headings), *columns])
