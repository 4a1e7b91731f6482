import pytest

from lexgp_core.base.language import speaking
from tests.pages.visitor import FUNDING


def test_on_an_english_page(visitor):
    def sidebar():
        return " ".join(each.proto.body for each in visitor.app.sidebar.get("html"))

    visitor.type("Goal for Publications", "23,4").sees("Goal of +23.4% met")
    visitor.type(FUNDING, "-2,5").sees("Goal of −2.5% met")
    visitor.type(FUNDING, "−3 %").sees("Goal of −3.0% met")
    assert visitor.control("text_input", FUNDING).value == "-3"

    visitor.type(FUNDING, "a bit less").sees("Goal of −3.0% met")
    assert "&quot;a bit less&quot; is not a number" in sidebar()
    visitor.type(FUNDING, "1,250").sees("Goal of −3.0% met")
    assert {"1250", "1.25"} <= {button.label for button in visitor.app.sidebar.button}
    variables = visitor.press("1.25").plan()["scenario"]["variables"]
    assert variables["Public funding"]["change_pct"] == 1.25

    visitor.go("units").set("selectbox", "University", "EHU").unfold("terms")
    (limit,) = visitor.type("Own minimum", "300,000 k€").limits_in_force
    assert limit.startswith("EHU")
    assert "Own minimum: 300,000" in limit
    assert visitor.press(limit).sees("No limits").control("text_input", "Own minimum").value == ""


@pytest.fixture
def spanish(visitor):
    visitor.set("selectbox", "Language", "es")
    with speaking("es"):  # AppTest writes a list's options outside the page
        yield visitor


def test_on_a_spanish_page(spanish):
    visitor = spanish.sees("Se cumplen los 5 objetivos")
    visitor.sees("6.159.236 → 5.443.007 k€").go("units", unit="EHU").unfold("terms")
    assert visitor.type("Mínimo propio", "300.000").control("text_input", "Mín").value == "300.000"
    visitor.type("Objetivo de Publicaciones", "23,4").type("Objetivo de Financiación", "-2,5")
    plan = visitor.type("Objetivo de Gastos", "−3 %").go("plan").plan()["scenario"]
    assert plan["units"]["EHU"]["variables"]["Public funding"] == {"min": 300_000}
    names = ("Publications", "Public funding", "Labour costs")
    assert [plan["variables"][name]["change_pct"] for name in names] == [23.4, -2.5, -3]
