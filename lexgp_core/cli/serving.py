"""Starts the dashboard."""

import os
import runpy
import signal
import socket
import sys
from ipaddress import ip_address

from lexgp_core.base.access import allow_list, sign_in_seconds
from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _
from lexgp_core.base.resources import resource
from lexgp_core.library import Store, StoreError
from lexgp_core.library.unsaved import keep_megabytes, keep_seconds
from lexgp_core.planning.loading import default_study
from lexgp_core.solver.watch import most_solves, time_limit


def address(host: str, port: int) -> str:
    base = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{base}"


def check_free(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise DataError(
            _(
                "Cannot listen on {host}, port {port}: {reason}. Choose another with --host or "
                "--port.",
                host=host,
                port=port,
                reason=(error.strerror or "").partition(" (")[0],
            )
        ) from None


def warnings(host: str) -> list[str]:
    """Also tries the operator's settings, so that a wrong one stops the start and not a visitor."""
    default_study()
    time_limit()
    most_solves()
    sign_in_seconds()
    keep_seconds()
    keep_megabytes()
    found = []
    if not ip_address(socket.getaddrinfo(host, None)[0][4][0]).is_loopback and not allow_list():
        found.append(
            f"Warning: listening on {host} with no sign-in. Anyone who can reach this port can use "
            "LexGP, and read or delete every saved scenario. See docs/deployment.md."
        )
    if not (store := Store()).is_writable():
        found.append(f'Warning: "{store.path.parent}" is no writable folder, so saving is off.')
    try:
        store.check()
    except StoreError as error:
        found.append(f'Warning: "{store.path}": {error}')
    return found


def serve(host: str, port: int) -> None:
    """Run Streamlit's command line in this process, so that a signal stops the server itself."""
    # Uvicorn shuts down and then raises the signal again, which would exit with 143.
    signal.signal(signal.SIGTERM, lambda *_signal: sys.exit(0))
    flags = ["--server.address", host, "--server.port", str(port)]
    sys.argv = ["streamlit", "run", str(resource("app.py")), *flags]
    runpy.run_module("streamlit", run_name="__main__")
