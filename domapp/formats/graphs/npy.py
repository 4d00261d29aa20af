"""NumPy's arrays: an adjacency matrix, a stack of them, or pairs of vertex numbers. Nothing is unpickled."""

import io
import math
from collections.abc import Iterator
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domapp.formats.builder import Builder, check_size
from domapp.formats.source import Malformed, Source, shown

MARK = b"\x93NUMPY"


def read(source: Source) -> Iterator[Builder]:
    array = _array(source.data)
    shape = array.shape
    if array.ndim == 2 and shape[0] == shape[1] and not _is_two_edges(array):
        yield _from_matrix(array, source)
    elif array.ndim == 2 and (shape[1] in (2, 3) or shape[0] == 2):
        yield _from_pairs(array if shape[1] in (2, 3) and shape != (2, 3) else array.T, source)
    elif array.ndim == 3 and array.size and shape[1] in (shape[0], shape[2]):
        for matrix in array if shape[1] == shape[2] else np.moveaxis(array, 2, 0):
            yield _from_matrix(matrix, source)
    else:
        size = "×".join(map(str, shape)) or "one number"
        raise Malformed(f"the array is {size}; a graph is a square matrix, or two columns of vertex numbers")


def _array(data: bytes) -> NDArray[Any]:
    """``numpy.load`` would allocate what the header claims before seeing that it is not there."""
    file, formats = io.BytesIO(data), np.lib.format
    try:
        first_version = formats.read_magic(file) == (1, 0)
        header = formats.read_array_header_1_0 if first_version else formats.read_array_header_2_0
        shape, by_columns, kind = header(file)
    except (ValueError, SyntaxError, TypeError, TokenError) as error:
        raise Malformed(f"this is no npy file, or a damaged one ({shown(error)})") from None
    if kind.kind not in "biuf":
        raise Malformed(f"the array holds {shown(kind)}, not real numbers; save a plain numeric array")
    check_size(max(shape, default=0) if 0 in shape else 0)
    if min(shape, default=0) < 0 or math.prod(shape) * kind.itemsize > len(data) - file.tell():
        raise Malformed("the file is cut short: it has fewer numbers than its header promises")
    return np.frombuffer(data, kind, math.prod(shape), file.tell()).reshape(
        shape, order="F" if by_columns else "C"
    )


def _is_two_edges(square: NDArray[Any]) -> bool:
    return len(square) == 2 and square.dtype.kind in "iu" and square.diagonal().max() > 1


def _from_matrix(matrix: NDArray[Any], source: Source) -> Builder:
    builder = Builder(source, ordered=True)
    present = (matrix != 0) & np.isfinite(matrix)
    check_size(len(matrix), int(present.sum()) // 2)
    names = builder.number_vertices(len(matrix), first=0)
    for name, row, entries in zip(names, matrix, present, strict=True):
        columns = np.flatnonzero(entries)
        for column, weight in zip(columns.tolist(), _plain(row[columns]), strict=True):
            builder.edge(name, names[column], None if weight == 1 else {"weight": weight}, mirrored=True)
    builder.directed = not builder.symmetric
    return builder.finish()


def _from_pairs(rows: NDArray[Any], source: Source) -> Builder:
    builder, ends = Builder(source, ordered=True), rows[:, :2].astype(float)
    check_size(0, len(rows))
    if not ((ends >= 0) & (ends < 2**53) & (ends == ends.round())).all() or (
        len(ends) > 2 and ends.max() <= 1
    ):
        raise Malformed("the array is not square, and its first two columns are not vertex numbers")
    for u, v, *weight in _plain(rows):
        builder.edge(str(int(u)), str(int(v)), {"weight": weight[0]} if weight else None)
    return builder.finish()


def _plain(numbers: NDArray[Any]) -> list[Any]:
    """Python's numbers. A float of another width goes by its digits, so that 0.1 stays 0.1."""
    narrow = numbers.dtype.kind == "f" and numbers.itemsize != 8
    return (numbers.astype(str).astype(float) if narrow else numbers).tolist()
