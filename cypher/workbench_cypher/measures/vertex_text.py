"""How ids and names are written in messages and tables."""

import re

ELEMENT_ID = re.compile(r"\d+:([0-9a-f-]{36}):\d+")
"""The form of Neo4j's element ids. The group is the database's id."""


def in_quotes(text: str) -> str:
    """Return the text on one line in double quotes, with Cypher's escapes."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
