"""A file that names vertices, for pins or targets."""

import os

from domapp.errors import GraphFileError
from domapp.formats.decoding import decode
from domapp.formats.foreign import refuse_binary
from domapp.formats.source import Malformed, Source

_MOST_BYTES = 200_000_000


def read_text(path: str | os.PathLike[str]) -> str:
    """Its text, in any encoding that a graph file may have. GraphFileError names the file and the cause."""
    source = Source(os.fspath(path))
    try:
        with open(path, "rb") as file:
            data = file.read(_MOST_BYTES + 1)
        if len(data) > _MOST_BYTES:
            raise Malformed("it is too long for a list of names")
        refuse_binary(data[:512])
        decode(data, source)
    except OSError as error:
        raise GraphFileError(f"{source.name}: {(error.strerror or 'it cannot be read').lower()}") from None
    except Malformed as error:
        raise GraphFileError(f"{source.name}: {error}") from None
    return source.text
