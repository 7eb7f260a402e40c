"""Converts columns of ids to one sorted table of ids, and columns of ranks in that table."""

from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from workbench_cypher.errors import InputError
from workbench_importers.edges.edge_list import PLAIN_INTEGER, Ranks, Vertex

MAX_ID_BYTES = 4000
"""The limit on an id's UTF-8 length. Neo4j's index holds a key of about twice that."""


def rank_ids(*columns: Any, as_typed: bool = False) -> tuple[NDArray[Any], list[Ranks]]:
    """Return the distinct ids in ascending order, and each column as ranks among them.

    A column is an Arrow or numpy array, or a list, of integers or text, without nulls. Ids are
    integers if all of them are plain 64-bit integers, however they were given; else all are text.
    With `as_typed`, text stays text even where it spells an integer.
    """
    arrays = [_as_arrow(column) for column in columns]
    boundaries = np.cumsum([len(array) for array in arrays])[:-1]
    textual = any(len(array) and not pa.types.is_integer(array.type) for array in arrays)
    nonempty = [chunk for array in arrays for chunk in array.chunks if len(chunk)]
    if not (textual and as_typed) and (dense := _rank_dense(nonempty)):
        return dense[0], np.split(dense[1], boundaries)
    kind = pa.large_string() if textual else pa.int64()
    chunks = [chunk.cast(kind) for chunk in nonempty]
    coded = pa.chunked_array(chunks, kind).dictionary_encode().combine_chunks()
    distinct = (
        _integers_if_plain(coded.dictionary) if textual and not as_typed else coded.dictionary
    )
    order = pc.sort_indices(distinct).to_numpy()  # Arrow orders text by its UTF-8 bytes.
    rank_of_code = np.empty(len(order), dtype=np.int32)
    rank_of_code[order] = np.arange(len(order), dtype=np.int32)
    ranks = rank_of_code[coded.indices.to_numpy()]
    ids = distinct.take(order).to_numpy(zero_copy_only=False)
    return ids, np.split(ranks, boundaries)


def python_ids(distinct: Iterable[object]) -> list[Vertex]:
    """Return an id for each Python object: an integer as it is, and anything else as text.

    Raise if two distinct objects have the same text.
    """
    ids: list[Vertex] = [
        int(node) if isinstance(node, Integral) and not isinstance(node, bool) else str(node)
        for node in distinct
    ]
    for text, count in Counter(map(str, ids)).most_common(1):
        if count > 1:
            raise InputError(
                f'{count} different vertices are all written "{text}".\n'
                "Nothing was imported. Give them ids that differ as text."
            )
    return ids


def _rank_dense(chunks: list[Any]) -> tuple[NDArray[np.int64], Ranks] | None:
    """Rank small non-negative ids without hashing or sorting; return None for other ids.

    Most large graphs have such ids.
    """
    count = sum(map(len, chunks))
    values = np.empty(count, dtype=np.int32)
    parts = np.split(values, np.cumsum([len(chunk) for chunk in chunks])[:-1])
    # Arrow and NumPy release the interpreter's lock, so the chunks are worked on in parallel.
    with ThreadPoolExecutor(pa.cpu_count()) as pool:
        if not count or not all(pool.map(_parse_into, chunks, parts)):
            return None
        if values.min() < 0 or (greatest := int(values.max())) > 8 * count:
            return None
        present = np.zeros(greatest + 1, dtype=bool)
        list(pool.map(lambda part: present.put(part, True), parts))
        if not present.all():
            rank = np.cumsum(present, dtype=np.int32) - 1
            list(pool.map(lambda part: rank.take(part, out=part), parts))
    return np.flatnonzero(present), values


def _parse_into(chunk: Any, values: NDArray[np.int32]) -> bool:
    """Write a chunk's ids into `values`, and return whether they are all 32-bit integers."""
    try:
        values[:] = chunk.cast(pa.int32()).to_numpy()
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return False
    return pa.types.is_integer(chunk.type) or _are_plain_integers(chunk, values)


def _are_plain_integers(texts: Any, numbers: NDArray[np.int32]) -> bool:
    """Return whether all the texts are canonical non-negative integers.

    Arrow also parses 007, -0 and 0x1F. Only the id 0 may begin with a character below "1".
    """
    if texts.type not in (pa.string(), pa.large_string()):
        return False
    _, offsets, data = texts.buffers()
    starts: Any = np.frombuffer(offsets, np.int32 if texts.type == pa.string() else np.int64)
    starts = starts[texts.offset : texts.offset + len(texts) + 1]
    suspect = np.flatnonzero(np.frombuffer(data, np.uint8)[starts[:-1]] < ord("1"))
    return bool(np.all(starts[suspect + 1] - starts[suspect] == 1) and not numbers[suspect].any())


def _as_arrow(column: Any) -> Any:
    if isinstance(column, pa.ChunkedArray):
        return column
    if isinstance(column, Sequence) and len(set(map(type, column))) > 1:
        column = [str(value) for value in column]
    try:
        return pa.chunked_array([column if isinstance(column, pa.Array) else pa.array(column)])
    except OverflowError:
        return pa.chunked_array([pa.array([str(value) for value in column])])


def _integers_if_plain(texts: Any) -> Any:
    if pc.all(pc.match_substring_regex(texts, f"^({PLAIN_INTEGER})$")).as_py():
        try:
            return texts.cast(pa.int64())
        except pa.ArrowInvalid:
            pass  # Nineteen digits may exceed 64 bits.
    too_long = texts.filter(pc.greater(pc.binary_length(texts), MAX_ID_BYTES))
    if len(too_long):
        raise InputError(
            f'The id "{too_long[0].as_py()[:40]}…" is longer than {MAX_ID_BYTES:,} bytes.\n'
            "Nothing was imported. Use shorter ids."
        )
    return texts
