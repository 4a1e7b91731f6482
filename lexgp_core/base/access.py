"""Who may use a server that has sign-in."""

import os
from collections.abc import Mapping


def allow_list() -> list[str]:
    """Addresses and domains. Where there are any, sign-in is required."""
    return os.environ.get("LEXGP_ALLOW", "").lower().replace(",", " ").split()


def admitted_address(claims: Mapping[str, object]) -> str | None:
    """The visitor's address, if the provider vouches for it and the list has it or its domain."""
    address = str(claims.get("email") or "").lower()
    name, _at, domain = address.rpartition("@")
    if not name or str(claims.get("email_verified", True)).lower() != "true":
        return None
    return address if {address, domain, f"@{domain}"} & set(allow_list()) else None
