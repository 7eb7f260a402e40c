"""Finding an experiment's TOML file and parsing it."""

import codecs
import difflib
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec.structs import replace

from workbench_comparisons.experiment import Experiment, GraphSpec, Published, StrictStruct, Target
from workbench_comparisons.inputs import resolve_spec_in
from workbench_comparisons.studies.scaling import scaled
from workbench_comparisons.studies.validation import validate_experiment
from workbench_cypher.errors import InputError, UsageError, WorkbenchError

T = TypeVar("T", bound=StrictStruct)

_FOLDER = Path(__file__).parent
_TYPE_NAMES = {
    "str": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "array": "a list in brackets",
    "object": "a table",
}


def shipped_studies() -> list[str]:
    return sorted(file.stem for file in _FOLDER.glob("*.toml"))


def load_experiment(name_or_path: str, scale: float = 1) -> Experiment:
    """Load a shipped study by its name, or a file by its path, with its sources resolved."""
    path = _find(name_or_path)
    try:
        experiment = _experiment(_parse_toml(path), path.absolute().parent)
        validate_experiment(experiment)
    except WorkbenchError as error:
        raise InputError(f"{name_or_path}: {error}") from None
    return scaled(experiment, scale)


def _find(name: str) -> Path:
    if name in shipped_studies():
        return _FOLDER / f"{name}.toml"
    if os.path.exists(path := os.path.expanduser(name)):  # noqa: PTH110, PTH111
        return Path(path)
    raise UsageError(
        f'"{name}" is neither a file nor a shipped study.\n'
        f"Give a TOML file, or one of: {', '.join(shipped_studies())}."
    )


def _parse_toml(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.\nCheck the path.") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8.\nSave the file as UTF-8 text.") from None
    except tomllib.TOMLDecodeError as error:
        remedy = "Correct it; docs/comparisons.md has an example."
        if "\\" in str(error) or "hex" in str(error):
            remedy = "Put a path that has backslashes in single quotes."
        elif data.lstrip().startswith(b"{"):
            remedy = "To repeat a comparison from its results.json, pass --rerun."
        raise InputError(f"It is not TOML: {error}.\n{remedy}") from None


def _experiment(document: dict[str, Any], folder: Path) -> Experiment:
    if "scale" in document:
        raise InputError("A file gives its graphs at full size.\nRemove scale, and pass --scale.")
    lists = {
        "graphs": [_convert(t, GraphSpec, at) for at, t in _tables(document, "graphs", "source")],
        "targets": [_convert(t, Target, at) for at, t in _tables(document, "targets")],
        "published": [
            _convert(_in_seconds(shared | row, at), Published, at)
            for entry, table in _tables(document, "published")
            for shared in [{key: value for key, value in table.items() if key != "rows"}]
            for at, row in list(_tables(table, "rows", within=f"{entry}, ")) or [(entry, {})]
        ],
    }
    experiment = _convert(document | lists, Experiment, "the experiment")
    # No server is asked yet: a bare name that is no file can only be a stored graph's.
    graphs = [
        resolve_spec_in(g, folder, lambda _: True, abs(experiment.seed)) for g in experiment.graphs
    ]
    uses = Counter(graph.name for graph in graphs)
    distinct = (
        replace(graph, name=written.source) if uses[graph.name] > 1 and not written.name else graph
        for written, graph in zip(experiment.graphs, graphs, strict=True)
    )
    return replace(experiment, graphs=tuple(distinct))


def _tables(
    parent: dict[str, Any], key: str, short_for: str = "", within: str = ""
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each table under `key` with its location in words.

    A bare string is short for a table with only the key `short_for`.
    """
    entries = parent.get(key, [])
    if isinstance(entries, list) and short_for:
        entries = [{short_for: entry} if isinstance(entry, str) else entry for entry in entries]
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(
            f"{within}{key} is not a list of tables.\nWrite it as {key} = [{{ ... }}, {{ ... }}]."
        )
    for number, entry in enumerate(entries, 1):
        yield f"{within}entry {number} of {key}", entry


def _in_seconds(figure: dict[str, Any], location: str) -> dict[str, Any]:
    """Convert `minutes` to `seconds`, so that a time can be written as the paper prints it."""
    if "minutes" not in figure:
        return figure
    minutes = figure.pop("minutes")
    if "seconds" in figure or type(minutes) not in (int, float):
        raise InputError(
            f"The time in {location} is unclear.\nGive one number: minutes or seconds."
        )
    return figure | {"seconds": round(minutes * 60, 9)}


def _convert(table: dict[str, Any], kind: type[T], location: str) -> T:
    keys = [key for key in kind.__struct_fields__ if key != "selection"]  # It is no key of a file.
    for key in (key for key in table if key not in keys):
        if near := difflib.get_close_matches(key.lower(), keys, 1, 0.75):
            remedy = f"Did you mean {near[0]}?"
        elif key in Experiment.__struct_fields__:
            remedy = "Move it above the first [[table]], where the experiment's own keys go."
        else:
            remedy = f"Choose from: {', '.join(known for known in keys if known != 'scale')}."
        raise InputError(f'There is no key "{key}" in {location}.\n{remedy}')
    for field in msgspec.structs.fields(kind):
        if field.required and field.name not in table:
            raise InputError(f"{field.name} is missing from {location}.\nAdd it.")
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError as error:
        problem, _, where = str(error).partition(" - at `$.")
        key = re.split(r"\W", where)[0]
        expected = re.match(r"Expected `(\w+)", problem)
        wanted = _TYPE_NAMES.get(expected[1], problem) if expected else problem
        wanted += " of 0 or more" * (">= 0" in problem)
        remedy = '"all" or "largest"' if key == "scope" else wanted
        each = " for each item" if "[" in where else ""
        raise InputError(
            f"In {location}, {key} cannot be {table.get(key)!r}.\nGive {remedy}{each}."
        ) from None
