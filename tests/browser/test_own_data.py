import io
import json

import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from lexgp_core import Scenario, allocate

NAMES = [
    "Cádiz",
    "=1+1",
    "<b>x</b>",
    "![a](b)",
    ":smile: www.example.org",
    "001",
    "León",
    "Ávila",
    "NA",
]
CLEAN = pd.DataFrame(
    {
        "Alfa": [1729.1, 2380.5, 1200.25, 1120, 3220.8, 950.5, 1500, 2100.4, 1810],
        "Beta": [222, 300, 190, 100, 340, 120, 151, 280, 170],
    },
    pd.Index(NAMES, name="Hospital"),
)


def spanish_file(frame=CLEAN):
    def row(name, values):
        return ";".join([name, *(f"{v:,.2f}".translate(str.maketrans(",.", ".,")) for v in values)])

    rows = [row(name, values) for name, values in frame.iterrows()]
    lines = [
        "Hospitales públicos, 2024",
        "",
        "Hospital;" + ";".join(frame),
        *rows,
        row("Total", frame.sum()),
    ]
    return "\r\n".join(lines).encode("cp1252")


def test_from_a_spanish_file_to_a_workbook(arriving, url, lexgp, tmp_path):
    planner = arriving.open(f"{url}/data")
    planner.upload("hospitales.csv", spanish_file()).sees("9 hospitals").sees("Total (13)")
    expect(planner.in_force).to_contain_text("hospitales.csv is waiting to be used")
    planner.sees("No column is an input").choose("Alfa", "Input").choose("Beta", "Output")
    planner.press("Use this table").sees("All 2 system goals are met").slide("Goal for Alfa", -2)
    expect(planner.main).not_to_contain_text("illustrative")
    expect(planner.in_force).not_to_contain_text("waiting")

    # With no pause for the page to redraw: the file follows the value all the same.
    planner.box("Goal for Beta").fill("7")
    found = planner.workbook()
    variables = {
        "Alfa": {"role": "input", "change_pct": -1},
        "Beta": {"role": "output", "change_pct": 7},
    }
    expected = allocate(
        CLEAN, Scenario.from_dict({"variables": variables}).under_rule("even")
    ).targets
    for name in variables:
        assert found[f"{name}: Target"][:9].tolist() == pytest.approx(expected[name].tolist())

    planner.go("Units").choose("Hospital", "<b>x</b>").sees("For <b>x</b>, the plan")
    planner.click("Compare it with others")
    for name in ("=1+1", "![a](b)", NAMES[4]):
        planner.choose("Choose any hospitals", name).page.keyboard.press("Escape")
    expect(planner.main.locator("h3")).to_have_count(4)
    expect(planner.main.locator("h3").nth(1)).to_have_text("=1+1")
    assert planner.main.locator("img, b, a[href*=example]").count() == 0
    assert "😄" not in planner.main.inner_text()

    scenario = planner.go("Data").download("Scenario")
    (tmp_path / "scenario.toml").write_bytes(scenario)
    (tmp_path / "hospitales.csv").write_bytes(spanish_file())
    solved = json.loads(lexgp("solve", tmp_path / "scenario.toml", "--format", "json").stdout)
    assert planner.go("Plan").plan()["targets"] == solved["targets"]

    address = planner.page.url
    planner.forgotten().open(address).sees("47 universities")


def test_in_spanish_from_a_link_to_a_unit_through_an_upload_to_the_briefing(arriving, url):
    spanish = arriving.speaking("es-ES").open(f"{url}/units?unit=UGR")
    expect(spanish.sees("Para Universidad de Granada").box("Objetivo de Pub")).to_have_value("25")
    assert spanish.page.get_by_text("Deploy").count() == 0
    assert spanish.download("Ficha").startswith(b"%PDF")
    frame = CLEAN.set_axis(["Plantilla", "Altas"], axis=1)
    spanish.go("Datos").upload("hospitales.csv", spanish_file(frame)).sees(
        "Se omiten por ser totales"
    )
    spanish.press("Usar esta tabla").sees("9 hospitales")
    spanish.type("Objetivo de Plantilla", "-2,5").sees("Objetivo −2,5")
    text = " ".join(
        page.extract_text() for page in PdfReader(io.BytesIO(spanish.download("Informe"))).pages
    )
    assert "Lo que el método no puede saber" in text
    assert not {"the", "and", "goal", "of"} & set(text.lower().split())
