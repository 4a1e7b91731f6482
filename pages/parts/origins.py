"""Refuses a socket from a foreign page. Streamlit would refuse it too, but only after asking the
internet for this host's address, and it has no setting against that."""

from contextlib import suppress
from urllib.parse import urlparse

import streamlit as st
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

POLICY_VIOLATION = 1008


class KnownOrigins:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and not is_known(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": POLICY_VIOLATION})
        else:
            await self._app(scope, receive, send)


def is_known(headers: Headers) -> bool:
    """The origins that Streamlit admits before it looks anything up."""
    origin = headers.get("origin")
    if origin is None or not st.get_option("server.enableCORS"):
        return True
    with suppress(ValueError):  # no address at all
        if urlparse(origin).netloc == headers.get("host"):
            return True
        named = [
            *st.get_option("server.corsAllowedOrigins"),
            st.get_option("browser.serverAddress"),
        ]
        return _host(origin) in {"localhost", "127.0.0.1", *map(_host, named)} - {None}
    return False


def _host(address: str) -> str | None:
    return urlparse(address if "://" in address else f"http://{address}").hostname
