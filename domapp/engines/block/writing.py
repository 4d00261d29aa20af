"""Turning a plan's blocks into rows, and counting them by size."""

import numpy as np
from numpy.typing import NDArray

from domapp.engines.block.walk import END, PREFIX_SIZE, SLOT, SOURCE
from domapp.jit import bare_inline, bare_kernel, stands_in_for
from domapp.jit.instructions import claim, copy_rows
from domapp.rows import Rows

_STRETCH_WORDS = 1024
"""Wide rows are copied and patched this many words at a time, which the fastest cache holds."""


@bare_kernel
def write_rows(
    blocks: NDArray[np.int32],
    prefixes: Rows,
    codes: NDArray[np.uint16],
    shift: int,
    first: int,
    count: int,
    rows: Rows,
    chunk: int,
    claimed: NDArray[np.int64],
    written: NDArray[np.int64],
) -> None:
    """Write ``count`` rows of a plan, from row ``first``, in chunks.

    Any number of threads may share the job through ``claimed``, the number of chunks taken so far;
    ``written`` counts those finished. If ``rows`` holds just one chunk, each chunk overwrites the last.
    """
    offset = claim(claimed) * chunk
    while offset < count:
        row, end = first + offset, first + min(offset + chunk, count)
        target = offset if len(rows) > chunk else 0
        block = _block_of(blocks, row)
        while row < end:
            length = min(blocks[block, END], end) - row
            source = blocks[block, SOURCE] + row - (blocks[block - 1, END] if block else 0)
            if rows.shape[1] == 1:
                _write_narrow(rows, target, length, prefixes[block, 0], codes, source, shift)
            elif rows.shape[1] > 1:
                _write_wide(rows, target, length, prefixes, block, codes, source, shift)
            row, target, block = row + length, target + length, block + 1
        claim(written)
        offset = claim(claimed) * chunk


@bare_inline
def _write_narrow(
    rows: Rows,
    target: int,
    length: int,
    prefix: np.uint64,
    codes: NDArray[np.uint16],
    source: int,
    shift: int,
) -> None:
    # Unsigned indices spare the test for a negative one, which would keep the loop from vectorising.
    for i in range(length):
        rows[np.uint64(target + i), 0] = prefix | np.uint64(codes[np.uint64(source + i)]) << np.uint64(shift)


@bare_inline
def _write_wide(
    rows: Rows,
    target: int,
    length: int,
    prefixes: Rows,
    block: int,
    codes: NDArray[np.uint16],
    source: int,
    shift: int,
) -> None:
    """The rows differ in one word, so copy those already written and patch that word."""
    for i in range(rows.shape[1]):
        rows[target, i] = prefixes[block, i]
    word, place = np.uint64(shift >> 6), np.uint64(shift & 63)
    prefix, longest = prefixes[block, word], max(1, _STRETCH_WORDS // rows.shape[1])
    done, copied = 0, 1
    while done < length:
        for i in range(done, copied):
            rows[np.uint64(target + i), word] = prefix | np.uint64(codes[np.uint64(source + i)]) << place
        done, copied = copied, min(copied + min(copied, longest), length)
        copy_rows(rows, target + done, target, copied - done)


@bare_kernel
def tally_rows(
    blocks: NDArray[np.int32], starts: NDArray[np.int32], first: int, count: int, sizes: NDArray[np.int64]
) -> tuple[int, int]:
    """Add these rows of a plan to ``sizes``. Return their least size, and the first row of that size."""
    tail_size = starts.shape[1] - 2
    least, least_row = len(sizes), -1
    row, block = first, _block_of(blocks, first)
    while row < first + count:
        end, slot = min(blocks[block, END], first + count), blocks[block, SLOT]
        code_to_row = (blocks[block - 1, END] if block else 0) - blocks[block, SOURCE]
        largest, size, size_row = blocks[block, PREFIX_SIZE] + tail_size, 0, row
        for missing in range(tail_size + 1):
            class_end = max(row, min(starts[np.uint64(slot), np.uint64(missing + 1)] + code_to_row, end))
            sizes[np.uint64(largest - missing)] += class_end - row
            size, size_row = (largest - missing, row) if class_end > row else (size, size_row)
            row = class_end
        if size < least:
            least, least_row = size, size_row
        block += 1
    return least, least_row


@bare_inline
def _block_of(blocks: NDArray[np.int32], row: int) -> int:
    low, high = 0, len(blocks) - 1
    while low < high:
        middle = (low + high) >> 1
        if blocks[middle, END] <= row:
            low = middle + 1
        else:
            high = middle
    return low


@stands_in_for(write_rows)
def _write_by_blocks(
    blocks: NDArray[np.int32],
    prefixes: Rows,
    codes: NDArray[np.uint16],
    shift: int,
    first: int,
    count: int,
    rows: Rows,
    chunk: int,
    claimed: NDArray[np.int64],
    written: NDArray[np.int64],
) -> None:
    while (offset := claim(claimed) * chunk) < count:
        target, length = offset if len(rows) > chunk else 0, min(chunk, count - offset)
        owners, sources = _origins(blocks, first + offset, length)
        part = rows[target : target + length]
        part[:] = prefixes[owners]
        part[:, shift >> 6 : (shift >> 6) + 1] |= codes[sources, None].astype(np.uint64) << (shift & 63)
        claim(written)


@stands_in_for(tally_rows)
def _tally_by_classes(
    blocks: NDArray[np.int32], starts: NDArray[np.int32], first: int, count: int, sizes: NDArray[np.int64]
) -> tuple[int, int]:
    ends = blocks[:, END, None].astype(np.int64)
    begins = np.append(0, ends)[:-1, None]
    # For each block, the row at which each class of its completions begins.
    bounds = (starts[blocks[:, SLOT]] - blocks[:, SOURCE, None] + begins).clip(begins, ends)
    bounds = bounds.clip(first, first + count)
    counts = np.diff(bounds)
    class_sizes = (blocks[:, PREFIX_SIZE, None] + np.arange(starts.shape[1] - 1)[::-1])[counts > 0]
    if not len(class_sizes):
        return len(sizes), -1
    np.add.at(sizes, class_sizes, counts[counts > 0])
    return class_sizes.min(), bounds[:, :-1][counts > 0][class_sizes.argmin()]


def _origins(
    blocks: NDArray[np.int32], first: int, count: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each of these rows of a plan, its block and the place of its code."""
    bounds = np.append(0, blocks[:, END])
    owners = np.repeat(np.arange(len(blocks)), np.diff(bounds.clip(first, first + count)))
    return owners, np.arange(first, first + count) + (blocks[:, SOURCE] - bounds[:-1])[owners]
