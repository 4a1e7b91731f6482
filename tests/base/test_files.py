import os
import subprocess
from pathlib import Path

import pytest

from lexgp_core import DataError
from lexgp_core.base.files import write_file
from tests.conftest import LEXGP, ROOT


def test_a_failed_write_leaves_the_good_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "plan.xlsx").write_bytes(b"good")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(DataError, match="No space left"):
        write_file(path, b"new")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"good")]


def test_a_link_stays_a_link_and_a_private_file_private(tmp_path):
    (path := tmp_path / "plan.csv").touch(0o600)
    (link := tmp_path / "latest.csv").symlink_to(path)
    write_file(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o600,
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device that is always full")
def test_a_full_standard_output_gets_a_message():
    with Path("/dev/full").open("wb") as full:
        command = [*LEXGP, "inspect", ROOT / "data/universities.csv"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("Cannot write the result: No space left")
