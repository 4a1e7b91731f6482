"""Starts the dashboard."""

import os
import runpy
import socket
import sys

from lexgp_core.errors import DataError
from lexgp_core.language import _
from lexgp_core.resources import resource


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
                reason=os.strerror(error.errno or 0),
            )
        ) from None


def serve(host: str, port: int) -> None:
    """Run Streamlit's command line in this process, so that a signal stops the server itself."""
    flags = ["--server.address", host, "--server.port", str(port)]
    sys.argv = ["streamlit", "run", str(resource("app.py")), *flags]
    runpy.run_module("streamlit", run_name="__main__")
