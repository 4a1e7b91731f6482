"""Who may use a server that has sign-in."""

import os
from collections.abc import Mapping

from lexgp_core.base.environment import positive_setting

CLOCK_SLACK_SECONDS = 300
"""How far the provider's clock may be ahead of the server's."""


def allow_list() -> list[str]:
    """Addresses and domains. Where there are any, sign-in is required."""
    return os.environ.get("LEXGP_ALLOW", "").lower().replace(",", " ").split()


def sign_in_seconds() -> float:
    return 3600 * positive_setting("LEXGP_SIGN_IN_HOURS", 8)


def sign_in_end(claims: Mapping[str, object], now: float) -> float | None:
    """When the provider must be asked again. None if its token has no believable time of issue.

    The token's own expiry is no guide: it is often minutes, and Streamlit never renews it."""
    issued = claims.get("iat")
    if isinstance(issued, int | float) and 1 < issued <= now + CLOCK_SLACK_SECONDS:
        return issued + sign_in_seconds()
    return None


def admitted_address(claims: Mapping[str, object]) -> str | None:
    """The visitor's address, if the provider vouches for it and the list has it or its domain."""
    address = str(claims.get("email") or "").lower()
    name, _at, domain = address.rpartition("@")
    if not name or str(claims.get("email_verified", True)).lower() != "true":
        return None
    return address if {address, domain, f"@{domain}"} & set(allow_list()) else None
