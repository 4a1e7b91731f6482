"""The package as pip installs it, run in an empty folder."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv

from tests.conftest import ROOT
from tests.servers import dashboard


def run(*command, cwd):
    return subprocess.run([*map(str, command)], cwd=cwd, check=True, capture_output=True).stdout


def wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """Of the files as they stand, committed or not."""
    ignored = shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__", "wheels")
    shutil.copytree(ROOT, source := folder / "source", ignore=ignored)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in (["init"], ["add", "."], ["commit", "-m", "test"]):
        run(*git, *step, cwd=source)
    return f"git+{source.as_uri()}"


def installed(package, folder):
    """It borrows this environment's libraries, but not the link that this has to the checkout."""
    venv.create(home := folder / "venv")
    next(home.glob("lib/*/site-packages")).joinpath("borrowed.pth").write_text(
        sysconfig.get_path("purelib")
    )
    pip = [
        home / "bin/python",
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
    ]
    run(*pip, "--ignore-installed", "--no-compile", package(folder), cwd=folder)
    return home


def contents(home):
    folder = next(home.glob("lib/*/site-packages/lexgp_core"))
    files = [*folder.rglob("*"), *folder.parent.glob("*.dist-info/entry_points.txt")]
    return {file.relative_to(folder.parent): file.read_bytes() for file in files if file.is_file()}


def test_solve_and_a_deep_link_on_a_cold_start(tmp_path, visit):
    home = installed(git_url, tmp_path / "from-git")
    assert contents(home) == contents(installed(wheel, tmp_path / "from-wheel"))
    (empty := tmp_path / "empty").mkdir()
    where = run(home / "bin/python", "-c", "import lexgp_core as c; print(c.__file__)", cwd=empty)
    assert where.decode().startswith(str(home))

    lexgp = home / "bin/lexgp"
    assert json.loads(run(lexgp, "solve", "--format", "json", cwd=empty))["achievement"]["P1"] == 0
    with dashboard(empty, command=[lexgp]) as url:
        planner = visit(f"{url}/units?unit=UGR", locale="es").sees("Para Universidad de Granada")
        assert planner.box("Objetivo de Publicaciones").input_value() == "25"
        assert planner.page.get_by_text("Deploy").count() == 0
        assert planner.download("Ficha").startswith(b"%PDF")
