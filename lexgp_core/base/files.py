"""Reading and writing the user's files, with errors that they can act on."""

import errno
import os
import secrets
import shutil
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
    """Whole or not at all: a file that was there stays until its successor is on the disk."""
    try:
        if path.exists() and not path.is_file():  # a pipe or a device, which has nothing to lose
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise DataError(
            _(
                'Cannot write "{path}": {reason}. Choose another place, or close the file.',
                path=path,
                reason=error.strerror,
            )
        ) from None


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    partial = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.partial")
    try:
        with partial.open("xb") as file:
            if path.exists():
                shutil.copymode(path, partial)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
