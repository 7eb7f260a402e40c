"""Writes values and names as Cypher text, since a guide or a favourite cannot carry parameters."""

import math
from collections.abc import Mapping

from workbench_cypher.client.statements import quoted

_ESCAPES = {"\\": "\\\\", "'": "\\'", "\n": "\\n", "\r": "\\r", "\t": "\\t"}


def literal(value: object) -> str:
    """Return a value of any of JSON's types as a Cypher literal."""
    match value:
        case None:
            return "null"
        case bool():
            return str(value).lower()
        case float() if not math.isfinite(value):
            return "NaN" if math.isnan(value) else f"{'-' * (value < 0)}Infinity"
        case int() | float():
            return repr(value).replace("e+", "e")
        case str():
            return "'" + "".join(map(_escaped, value)) + "'"
        case list() | tuple():
            return f"[{', '.join(map(literal, value))}]"
        case Mapping():
            return "{" + ", ".join(f"{identifier(k)}: {literal(v)}" for k, v in value.items()) + "}"
    raise TypeError(f"{value!r} has no literal")


def identifier(name: str) -> str:
    """Return a label, a type or a key as Cypher, between backticks only if it needs them."""
    return name if name.isascii() and name.isidentifier() else quoted(name)


def _escaped(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    # An editor may drop or change what it cannot show.
    invisible = not character.isprintable() and ord(character) <= 0xFFFF
    return f"\\u{ord(character):04X}" if invisible else character
