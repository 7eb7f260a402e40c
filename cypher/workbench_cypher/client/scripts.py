"""Cypher that a user wrote: one statement, or several with semicolons between them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import neo4j

from workbench_cypher.client.connection import Connection
from workbench_cypher.client.failures import ReadOnlyError
from workbench_cypher.errors import InputError, UnsupportedError, UsageError, WorkbenchError

_TOKEN = re.compile(
    r"""(?P<comment>//[^\n\r]*|/\*.*?\*/)|'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|\S""",
    re.DOTALL,
)
_POSITION = re.compile(r"\(line (\d+), column (\d+) \(offset: \d+\)\)")
_PLUGIN_WARNING = re.compile(r"procedure workbench\(\) generated the warning '?(.*?\.)(?:'\.?)?\Z")
_WRITE_ON_REPLICA_MESSAGE = (
    "This statement writes, and would reach only one of the replicas, so it was not run.\n"
    "Use `import` or --write-property, which reach all, or name one member with --uri."
)


@dataclass(frozen=True)
class Statement:
    """One statement of a script, and the position at which it begins."""

    text: str
    line: int
    column: int


@dataclass(frozen=True)
class Reply:
    """The records that one statement returned, and the changes that it made."""

    columns: list[str]
    records: list[neo4j.Record]
    changes: dict[str, int]
    """The update counters that are not zero, such as {"nodes_created": 2}."""


def split(script: str) -> list[Statement]:
    """Split a script at its semicolons, except those in strings, quoted names and comments."""
    statements = []
    start = end = -1
    for token in (*_TOKEN.finditer(script), None):
        if token is None or token[0] == ";":
            if start >= 0:
                line, column = script.count("\n", 0, start) + 1, script.rfind("\n", 0, start)
                statements.append(Statement(script[start:end], line, start - column))
            start = -1
        elif not token["comment"]:
            start, end = token.start() if start < 0 else start, token.end()
    return statements


def run(
    connection: Connection, script: str, parameters: Mapping[str, Any], *, on_replica: bool = False
) -> Iterator[Reply]:
    """Run each statement in a transaction of its own, and stop at the first that fails."""
    statements = split(script)
    if not statements:
        raise UsageError("There is no Cypher to run.\nGive a statement, such as RETURN 1.")
    for done, statement in enumerate(statements):
        try:
            records, summary, columns = connection.run_once(
                statement.text, parameters, writes=not on_replica
            )
        except WorkbenchError as error:
            raise _with_position(
                error, script, statement, done, len(statements), on_replica
            ) from error
        for status in summary.gql_status_objects:
            if warning := _PLUGIN_WARNING.search(status.status_description):
                connection.progress.note(warning[1])
        counts = vars(summary.counters).items()
        changes = {name: count for name, count in counts if type(count) is int and count}
        yield Reply(columns, records, changes)


def _with_position(
    error: WorkbenchError,
    script: str,
    statement: Statement,
    done: int,
    total: int,
    on_replica: bool,
) -> WorkbenchError:
    kind, text = type(error), str(error)
    cause = error.__cause__
    if isinstance(error, ReadOnlyError) and on_replica:
        kind, text = UnsupportedError, _WRITE_ON_REPLICA_MESSAGE
    elif isinstance(cause, neo4j.exceptions.ClientError) and _needs_remedy(cause):
        kind, text = InputError, _statement_error_message(cause, script, statement)
    if total > 1:
        effect = f"The {done} before it took effect" if done else "Nothing was run"
        text += f"\nThat was statement {done + 1} of {total}, at line {statement.line}. {effect}."
    return kind(text)


def _needs_remedy(cause: neo4j.exceptions.ClientError) -> bool:
    """Return whether the statement is at fault, and the message has no remedy yet."""
    message = cause.message or ""
    # The plugin's own errors have this form: a cause, and a remedy on a second line.
    has_remedy = message.count("\n") == 1 and message.endswith(".")
    return cause.category in ("Statement", "Schema", "Procedure") and not has_remedy


def _statement_error_message(
    cause: neo4j.exceptions.ClientError, script: str, statement: Statement
) -> str:
    message = cause.message or ""
    if cause.title == "ParameterMissing":
        return f"{message}\nGive each a value, as in --param NAME=VALUE."
    if not (found := _POSITION.search(message)):
        return f"{message}\nCorrect the statement, and run it again."
    line = statement.line + int(found[1]) - 1
    column = int(found[2]) + (statement.column - 1 if found[1] == "1" else 0)
    source = script.split("\n")[line - 1 :][0].rstrip().replace("\t", " ")
    shown_from = max(0, column - 60)
    return (
        f"line {line}, column {column}: {message[: found.start()].strip()}\n"
        f"  {source[shown_from : column + 16]}\n  {'^':>{column - shown_from}}\n"
        "Correct the statement, and run it again."
    )
