import time
from types import SimpleNamespace

import pytest
import streamlit as st

from pages.parts import sign_in
from tests.pages.visitor import Visitor


@pytest.fixture
def visitor():
    return Visitor().run()


@pytest.fixture
def claims(monkeypatch):
    claims = {"email": "ana@ministry.example", "iat": time.time()}
    monkeypatch.setenv("LEXGP_ALLOW", "ministry.example")
    monkeypatch.setattr(sign_in, "_has_provider", lambda: True)
    monkeypatch.setattr(st, "user", SimpleNamespace(is_logged_in=True, to_dict=claims.copy))
    return claims
