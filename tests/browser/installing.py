"""The package as pip installs it."""

import shutil
import subprocess
import sys
import sysconfig
import venv

from tests.conftest import ROOT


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
