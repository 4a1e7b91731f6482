"""What kind of file it is, from its contents, since its name may say otherwise."""

import re

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import N_, _

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_NOT_TABLES = {
    rb"%PDF": N_("a PDF"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|.{4}ftyp|BM.{4}\0{4}": N_(
        "a picture"
    ),
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ": N_("a compressed archive"),
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|svg)": N_("a web page or XML"),
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"': N_("JSON"),
}


def refuse_other_formats(content: bytes, name: str) -> None:
    if not content.strip():
        raise DataError(_('"{name}" is empty. Choose the file that holds the table.', name=name))
    for signature, kind in _NOT_TABLES.items():
        if re.match(signature, content[:4096], re.DOTALL):
            raise not_a_table(name, _(kind))


def not_a_table(name: str, kind: str) -> DataError:
    return DataError(
        _(
            '"{name}" is {kind}, which LexGP cannot read. Export the table as CSV or Excel.',
            name=name,
            kind=kind,
        )
    )
