import pytest

from tests.pages.visitor import Visitor


@pytest.fixture
def visitor():
    return Visitor().run()
