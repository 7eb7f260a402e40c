"""Remembers where the names of a result's vertices can be read, for a notebook to display.

A result holds only ids, so that it compares, copies and pickles as plain data. Its names are read
only if it is displayed.
"""

import weakref
from collections.abc import Callable, Iterable, Mapping

from workbench_cypher.errors import WorkbenchError

NameReader = Callable[[list[int | str]], Mapping[int | str, str]]

_readers: dict[int, NameReader] = {}


def attach_names(result: object, reader: NameReader) -> None:
    """Make `names_in` use the reader, for as long as the result lives."""
    _readers[id(result)] = reader
    weakref.finalize(result, _readers.pop, id(result), None)


def names_in(result: object, vertices: Iterable[int | str]) -> dict[int | str, str]:
    """Return the names that say more than the ids; none if the graph is out of reach."""
    reader, wanted = _readers.get(id(result)), list(vertices)
    try:
        names = reader(wanted) if reader and wanted else {}
    except WorkbenchError:
        return {}
    return {vertex: name for vertex, name in names.items() if name != str(vertex)}
