import json

from tests.browser.installing import installed, run, wheel


def contents(home):
    folder = next(home.glob("lib/*/site-packages/lexgp_core"))
    files = [*folder.rglob("*"), *folder.parent.glob("*.dist-info/entry_points.txt")]
    files = [file for file in files if file.is_file() and file.suffix != ".pyc"]
    return {file.relative_to(folder.parent): file.read_bytes() for file in files}


def test_a_wheel_and_a_git_url_install_the_same_and_it_solves(installation, tmp_path):
    assert contents(installation) == contents(installed(wheel, tmp_path / "from-wheel"))
    (empty := tmp_path / "empty").mkdir()
    python, lexgp = installation / "bin/python", installation / "bin/lexgp"
    where = run(python, "-c", "import lexgp_core as c; print(c.__file__)", cwd=empty)
    assert where.decode().startswith(str(installation))
    assert json.loads(run(lexgp, "solve", "--format", "json", cwd=empty))["achievement"]["P1"] == 0
