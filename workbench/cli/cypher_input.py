"""The user's Cypher and its parameters, as the command line gives them."""

import json
import os
import sys
from pathlib import Path
from typing import Any

from workbench_cypher.errors import InputError, UsageError


def names_a_script(argument: str) -> bool:
    """Return whether the argument is the name of a file of Cypher, and so not Cypher itself."""
    if not argument.endswith((".cypher", ".cql")):
        return False
    return not any(map(str.isspace, argument)) or os.path.isfile(argument)  # noqa: PTH113


def read_script(cypher: str | None, file: Path | None) -> str:
    """Return the Cypher in the argument or in the file; with neither, or with -, on stdin."""
    if cypher is not None and file is not None:
        raise UsageError("Both a statement and --file were given.\nGive one or the other.")
    if cypher is not None and cypher != "-":
        if names_a_script(cypher):
            raise UsageError(f"{cypher} is a file's name.\nPass it as --file {cypher}.")
        # Bytes that the locale could not decode may still be UTF-8.
        return _decoded(_argument_bytes(cypher), "The statement")
    if file is None:
        if cypher is None and sys.stdin.isatty():
            raise UsageError("There is no Cypher to run.\nGive a statement, or --file.")
        return _decoded(sys.stdin.buffer.read(), "Standard input")
    try:
        return _decoded(file.read_bytes(), str(file))
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.\nCheck the path.") from None


def _argument_bytes(argument: str) -> bytes:
    try:
        return argument.encode(errors="surrogateescape")
    except UnicodeEncodeError:  # Windows can pass any half of a surrogate pair.
        return argument.encode(errors="surrogatepass")


def _decoded(data: bytes, origin: str) -> str:
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{origin} is not UTF-8 text.\nSave it as UTF-8.") from None


def parse_parameters(given: list[str]) -> dict[str, Any]:
    """Return the parameters that `--param NAME=VALUE` gives."""
    parameters: dict[str, Any] = {}
    for pair in given:
        name, equals, text = pair.partition("=")
        name = name.strip().removeprefix("$")
        if not name or not equals:
            raise UsageError(f'--param "{pair}" has no name and value.\nWrite it as NAME=VALUE.')
        if name in parameters:
            raise UsageError(f"--param {name} was given twice.\nGive it once.")
        parameters[name] = _value(name, text)
    return parameters


def _value(name: str, text: str) -> Any:
    try:
        return json.loads(text, parse_constant=str)
    except ValueError as error:
        if text.lstrip().startswith(("[", "{")):
            raise UsageError(
                f"--param {name} begins like JSON, but is not: {error}.\n"
                "Put its keys and strings in double quotes, or all of it if it is text."
            ) from None
        return text
