"""What wraps the Streamlit app: the browser's cookie, the log, and faults that nobody foresaw."""

import asyncio
import logging
import secrets
import traceback
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lexgp_core.base.language import _, speaking
from lexgp_core.library.unsaved import Unsaved
from pages.parts.origins import KnownOrigins
from pages.parts.sign_in import half_set_up

COOKIE = "lexgp_browser"
SWEEP_SECONDS = 600

log = logging.getLogger("lexgp")


class BrowserCookie:
    """Tells browsers apart, so that a refresh finds its own work and nobody else's."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                cookie = f"{COOKIE}={secrets.token_urlsafe(24)}; Path=/; HttpOnly; SameSite=Lax"
                MutableHeaders(scope=message).append("set-cookie", cookie)
            await send(message)

        is_new = scope["type"] == "http" and _is_first_page(HTTPConnection(scope))
        await self._app(scope, receive, send_with_cookie if is_new else send)


def _is_first_page(request: HTTPConnection) -> bool:
    """Judged by the request, since the answer for a page in the browser's cache has no type."""
    return COOKIE not in request.cookies and "text/html" in request.headers.get("accept", "")


MIDDLEWARE = [Middleware(KnownOrigins), Middleware(BrowserCookie)]


def on_script_error(_error: Exception) -> bool:
    """Streamlit has just logged the fault."""
    with speaking(st.session_state.get("language", "en")):
        st.error(fault_message())
    return True


def fault_message() -> str:
    """For the fault that was logged last. Its reference lets the operator find that."""
    log.error("Visitors know the fault above as %s.", reference := secrets.token_hex(4))
    return _(
        "Something went wrong in LexGP itself. Your table and settings are kept. Please give "
        "your administrator this reference: {reference}.",
        reference=reference,
    )


@asynccontextmanager
async def on_an_intranet(_app: object) -> AsyncIterator[None]:
    logging.setLogRecordFactory(_record_without_data)
    if half_set_up():
        log.warning("Nobody can sign in. Set both LEXGP_ALLOW and [auth] in secrets.toml.")
    sweeper = asyncio.create_task(_sweep())
    try:
        yield
    finally:
        sweeper.cancel()


async def _sweep() -> None:
    while True:
        await asyncio.to_thread(Unsaved().sweep)
        await asyncio.sleep(SWEEP_SECONDS)


def _record_without_data(*arguments: Any, **keywords: Any) -> logging.LogRecord:
    """An exception's own text may quote the table, so the log gets its type and place alone."""
    record = logging.LogRecord(*arguments, **keywords)
    if record.exc_info and (error := record.exc_info[1]):
        chain = [error]
        while (cause := chain[-1].__cause__) and cause not in chain:
            chain.append(cause)
        faults = ["".join(traceback.format_tb(e.__traceback__)) + type(e).__name__ for e in chain]
        record.exc_info, record.exc_text = None, "\nCaused by:\n".join(faults)
    return record
