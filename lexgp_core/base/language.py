"""Every sentence that a user reads passes through here, and comes out in their language."""

import gettext
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path
from string import Formatter
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

LANGUAGES = {"en": "English", "es": "Español"}
CATALOGUES = Path(__file__).with_name("locale")

Phrase = Callable[[], str]
"""A message kept for later, since whoever reads it may have another language by then."""

_language = ContextVar("language", default="en")


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Use one of LANGUAGES within this block, in this thread alone."""
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def language() -> str:
    return _language.get()


def _(message: str, /, **values: object) -> str:
    """A message with its {placeholders} filled. {name!c} gives a value a capital."""
    return _filled(_catalogue(language()).gettext(message), values)


def plural(one: str, many: str, count: int, /, **values: object) -> str:
    """The form of a message that suits {count}."""
    message = _catalogue(language()).ngettext(one, many, count)
    return _filled(message, {"count": digits(count), **values})


def later(message: str, /, **values: object) -> Phrase:
    return partial(_, message, **values)


def N_(message: str) -> str:
    """Marks a message that is kept in a constant, and passed to `_` when it is shown."""
    return message


def digits(value: float, places: int = 0) -> str:
    """1,234.5 in English and 1.234,5 in Spanish."""
    return f"{value:,.{places}f}".translate(_marks(language()))


def separators() -> str:
    """The decimal mark, and then the mark between thousands."""
    return ".,".translate(_marks(language()))


@cache
def _marks(code: str) -> dict[int, int]:
    return str.maketrans(".,", get_decimal_symbol(code) + get_group_symbol(code))


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """Compiled on first use, so that there is no binary file to fall behind its source."""
    if code == "en":
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with (CATALOGUES / f"{code}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


class _Formatter(Formatter):
    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion == "c":
            return value[:1].upper() + value[1:]
        return super().convert_field(value, conversion)


def _filled(message: str, values: dict[str, object]) -> str:
    """A Formatter is ten times slower than `format`, and a workbook has a paragraph a unit."""
    return _Formatter().format(message, **values) if "!c" in message else message.format(**values)
