"""Processes that a test starts on loopback, and always ends."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager

from tests.conftest import LEXGP


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running(command, folder, *, port=None, **environment):
    """Its output goes to `folder`/log. With a `port`, this waits until it listens there."""
    with (folder / "log").open("ab") as log:
        variables = os.environ | {key: str(value) for key, value in environment.items()}
        process = subprocess.Popen(
            [*map(str, command)], cwd=folder, env=variables, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + 90
        while port and not _listens(port):
            assert process.poll() is None, (folder / "log").read_text()
            assert time.monotonic() < deadline
            time.sleep(0.1)
        yield process
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def dashboard(folder, *, command=LEXGP, port=None, **environment):
    port = port or free_port()
    environment = {"LEXGP_HOME": folder / "home"} | environment
    with running([*command, "serve", "--port", port], folder, port=port, **environment):
        yield f"http://127.0.0.1:{port}"


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
