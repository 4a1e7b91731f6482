"""What wraps the Streamlit app: the browser's cookie, and faults that nobody foresaw."""

import logging
import secrets
import traceback

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lexgp_core.language import _, speaking

COOKIE = "lexgp_browser"

log = logging.getLogger("lexgp")


class BrowserCookie:
    """Tells browsers apart, so that a refresh finds its own work and nobody else's."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("content-type", "").startswith("text/html"):
                    cookie = f"{COOKIE}={secrets.token_urlsafe(24)}; Path=/; HttpOnly; SameSite=Lax"
                    headers.append("set-cookie", cookie)
            await send(message)

        is_new = scope["type"] == "http" and COOKIE not in HTTPConnection(scope).cookies
        await self._app(scope, receive, send_with_cookie if is_new else send)


MIDDLEWARE = [Middleware(BrowserCookie)]


def on_script_error(error: Exception) -> bool:
    with speaking(st.session_state.get("language", "en")):
        st.error(logged_fault(error))
    return True


def logged_fault(error: Exception) -> str:
    """Log where it happened, and not the error's own text, which may quote the table."""
    reference = secrets.token_hex(4)
    place = "".join(traceback.format_tb(error.__traceback__))
    log.error("Fault %s: %s\n%s", reference, type(error).__name__, place)
    return _(
        "Something went wrong in LexGP itself. Your table and settings are kept. Please give "
        "your administrator this reference: {reference}.",
        reference=reference,
    )
