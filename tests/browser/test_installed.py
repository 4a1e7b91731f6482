import json

from tests.browser.installing import installed, run, wheel


def contents(home):
    folder = next(home.glob("lib/*/site-packages/lexgp_core"))
    files = [*folder.rglob("*"), *folder.parent.glob("*.dist-info/entry_points.txt")]
    files = [file for file in files if file.is_file() and file.suffix != ".pyc"]
    return {file.relative_to(folder.parent): hash(file.read_bytes()) for file in files}


def test_a_wheel_and_a_git_url_install_the_same_and_it_solves(installation, tmp_path):
    assert contents(installation) == contents(installed(wheel, tmp_path / "from-wheel"))
    (empty := tmp_path / "empty").mkdir()
    python, lexgp = installation / "bin/python", installation / "bin/lexgp"
    where = run(python, "-c", "import lexgp_core as c; print(c.__file__)", cwd=empty)
    assert where.decode().startswith(str(installation))
    assert json.loads(run(lexgp, "solve", "--format", "json", cwd=empty))["achievement"]["P1"] == 0


def test_a_deep_link_has_the_sample_its_translation_and_its_sheet(arriving, url):
    planner = arriving.another("es").open(f"{url}/units?unit=UGR")
    assert planner.sees("Para Universidad de Granada").box("Objetivo de Pub").input_value() == "25"
    assert planner.page.get_by_text("Deploy").count() == 0
    assert planner.download("Ficha").startswith(b"%PDF")
