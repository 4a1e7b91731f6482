import re
from functools import partial

from lexgp_core.advice import robustness
from lexgp_core.base.text import percent
from tests.pages.visitor import FUNDING


def test_a_suggestion_gives_the_deepest_cut_that_it_promised(visitor):
    visitor.go("assistant").unfold("assistant:en", "Suggestions").press("Suggest scenarios")
    row = re.search(r"Deepest cut</th>(.*?)</tr>", visitor.text)[1]
    now, promised, *_others = re.findall(r"<td>(.*?)</td>", row)
    assert promised != now
    visitor.press("Apply suggestion 1").go("plan").sees(f"changes by {promised}")
    assert percent(visitor.table()["Change, %"].min()) == promised


def test_more_ambitious_goals_are_applied_and_taken_back(visitor):
    visitor.go("assistant").unfold("assistant:en", "Suggestions")
    visitor.set("radio", "What should a better plan have?", "ambition").press("Suggest scenarios")
    visitor.sees("No goals within these ranges ask more").press("Apply suggestion 1")
    assert visitor.control("text_input", FUNDING).value == "-15"
    assert b"Suggestion 1" in visitor.download("CSV")
    assert visitor.press("Back to your settings").control("text_input", FUNDING).value == "-10"


def test_robustness(visitor, monkeypatch):
    monkeypatch.setattr(robustness, "robustness", partial(robustness.robustness, variations=5))
    visitor.go("assistant").unfold("assistant:en", "Robustness")
    visitor.press("Vary them").sees("The setting that matters most")
