import io
import re

import pytest
from pypdf import PdfReader

from lexgp_core import Scenario
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.changes import changes
from lexgp_core.report.export.briefing import briefing, unit_sheet
from lexgp_core.report.export.drawing import svg
from lexgp_core.tables.table import from_frame
from tests.made_up import random_case


def pages(content):
    reader = PdfReader(io.BytesIO(content))
    assert not re.search(rb"/Subtype\s*/Image", content)  # the figures are vectors
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def test_the_first_page_stands_alone_and_every_page_owns_up_to_the_sample(sample):
    first, *rest = text = pages(briefing(sample))
    for expected in (
        "All 5 system goals are met",
        "5,443,007",
        "At EHU, Public funding changes by −29.3%",
        "would ask of 16 of the 47",
        "not quality",
    ):
        assert expected in first
    assert all("illustrative" in page for page in text)
    assert "What the method cannot know" in rest[-1]
    assert "By region" in (whole := " ".join(rest))
    assert "Universidad del País Vasco 361,156 255,400 −29.3%" in whole


def test_a_units_sheet_in_spanish(lexgp):
    (page,) = pages(lexgp("solve", "--unit", "ehu", "--language", "es").stdout)
    for expected in (
        "Ficha de EHU",
        "Pierde 105.756 k€ en Financiación pública y 93.418 k€ en Gastos de personal.",
        "Financiación pública",
        "255.400",
        "Barcelona (73,1",
        "Referentes",
    ):
        assert expected in page


@pytest.mark.parametrize("name", ['#panic("x") *b* $y$', "<b>&amp;</b> \\"])
def test_names_stay_text(name):
    frame, settings = random_case(2, units=6)
    study = Study(from_frame(frame.rename(index={"U1": name})), Scenario.from_dict(settings))
    assert name in pages(unit_sheet(study, name))[0]
    assert name in " ".join(pages(briefing(study)))


def test_a_character_that_xml_cannot_hold_is_no_obstacle():
    frame, settings = random_case(2, units=6)
    settings["variables"]["v\uffff"] = settings["variables"].pop("v0")
    frame = frame.rename(index={"U1": "A\ufffeB"}, columns={"v0": "v\uffff"})
    study = Study(from_frame(frame), Scenario.from_dict(settings))
    assert "Why" in pages(unit_sheet(study, "A\ufffeB"))[0]
    assert "A B" in svg(changes(study.plan(), "v\uffff"))


def test_it_stays_short_for_many_units():
    frame, settings = random_case(3, units=400)
    assert len(pages(briefing(Study(from_frame(frame), Scenario.from_dict(settings))))) <= 9


def test_a_sheet_with_thirty_variables_is_still_one_page():
    frame = random_case(3, units=8)[0].iloc[:, :1]
    frame = frame.assign(
        **{f"w{q}": frame["v0"].sample(frac=1, random_state=q).to_numpy() for q in range(29)}
    )
    variables = {name: {"role": "output" if q % 2 else "input"} for q, name in enumerate(frame)}
    assert (
        len(
            pages(
                unit_sheet(
                    Study(from_frame(frame), Scenario.from_dict({"variables": variables})), "U1"
                )
            )
        )
        == 1
    )
