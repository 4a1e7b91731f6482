"""Reading and writing the user's files, with errors that they can act on."""

from os import PathLike
from pathlib import Path

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import _

MAX_MEGABYTES = 20


def read_file(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_MEGABYTES * 2**20 + 1)
    except OSError as error:
        raise DataError(
            _('Cannot open "{path}": {reason}. Check the path.', path=path, reason=error.strerror)
        ) from None
    return within_size(content, Path(path).name)


def within_size(content: bytes, name: str) -> bytes:
    if len(content) > MAX_MEGABYTES * 2**20:
        raise DataError(
            _(
                '"{name}" is larger than {limit} MB. Keep only the sheet and the columns that you '
                "need, and save it again.",
                name=name,
                limit=MAX_MEGABYTES,
            )
        )
    return content


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise DataError(
            _(
                'Cannot write "{path}": {reason}. Choose another place, or close the file.',
                path=path,
                reason=error.strerror,
            )
        ) from None
