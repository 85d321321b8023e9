"""Reading a file of bounded size, and replacing one so that no failure leaves half of it."""

import errno
import os
import select
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeAlias

from quadext import limits
from quadext.arguments import brief
from quadext.errors import ArgumentError, FileError, MissingFileError

FileName: TypeAlias = str | os.PathLike[str]

_CHUNK_BYTES = 1 << 20


@contextmanager
def _reported(action: str, path: FileName) -> Iterator[None]:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path):
        raise ArgumentError(f"A path must be the name of a file, not {brief(path)}.")
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
        message = f"Cannot {action} {os.fsdecode(path)!r}: {error.strerror}."
        raise kind(error.errno, message) from None


def read_stream(stream: BinaryIO) -> bytes:
    """All of a stream, which may be a pipe that never ends."""
    chunks, size = [], 0
    while (chunk := stream.read(_CHUNK_BYTES)) != b"":
        if chunk is None:  # A pipe that does not block has more to come.
            select.select([stream], [], [])
            continue
        size += len(chunk)
        limits.check("file_bytes", size, "The number of bytes read so far")
        chunks.append(chunk)
    return b"".join(chunks)


def read_file(path: FileName) -> bytes:
    with _reported("read", path), open(path, "rb") as stream:
        limits.check("file_bytes", os.fstat(stream.fileno()).st_size, "The size of the file")
        return read_stream(stream)


def _is_special(path: FileName) -> bool:
    """Whether the path is a device or a pipe, which must be written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def check_writable(path: FileName) -> None:
    """Fail before a long computation, and not after it."""
    with _reported("write", path):
        target = os.path.realpath(path)
        folder = os.path.dirname(target)
        needed = [path] if os.path.exists(path) else []
        if not _is_special(path):
            os.stat(folder)
            needed.append(folder)
        if os.path.isdir(target):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if not all(os.access(each, os.W_OK) for each in needed):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def write_file(path: FileName, text: str) -> None:
    """Write UTF-8 beside the file, then move it into place. Links and permissions are kept."""
    check_writable(path)
    data = text.encode()
    with _reported("write", path):
        if _is_special(path):
            with open(path, "wb") as device:
                device.write(data)
            return
        target = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(target), f".quadext-{os.urandom(8).hex()}.tmp")
        try:
            with open(draft, "xb") as stream:
                if os.path.exists(target):
                    os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
        finally:
            with suppress(FileNotFoundError):
                os.unlink(draft)
