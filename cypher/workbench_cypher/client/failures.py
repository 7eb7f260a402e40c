"""Translates the driver's exceptions into the workbench's, each with its remedy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from neo4j import exceptions as driver
from neo4j.graph import Node, Path, Relationship

from workbench_cypher.client.address import Address
from workbench_cypher.errors import (
    InputError,
    NotFoundError,
    ServerError,
    UnsupportedError,
    UsageError,
    WorkbenchError,
)

INSTALL_PLUGIN = "`workbench plugin --out DIR` writes the plugin, and prints how to install it."

# The plugin raises its own errors under these codes, with a message that is ready for the user.
_PLUGIN_ERRORS: dict[str, type[WorkbenchError]] = {
    "Neo.ClientError.Statement.ArgumentError": UsageError,
    "Neo.ClientError.Statement.EntityNotFound": NotFoundError,
    "Neo.ClientError.Statement.SemanticError": InputError,
    "Neo.ClientError.Statement.UnsupportedOperationError": UnsupportedError,
}
_KEYS_BEFORE_NAMES = "Choose from: directed, idProperty, label, type, weightProperty."


class MissingPluginError(UnsupportedError):
    """The server has no workbench procedures."""


class SchemaRaceError(ServerError):
    """Another transaction created or dropped the same index after this one had checked for it."""


class ReadOnlyError(ServerError):
    """A statement that was run in read-only mode tried to write."""


def unresponsive(address: Address, seconds: float) -> ServerError:
    """Return the error for a server that sent nothing for this many seconds."""
    remedy = (
        "If it stays so, run `workbench server stop` and then the command again."
        if address.managed
        else "Check that the port is its Bolt port, and that it is neither paused nor overloaded."
    )
    return ServerError(
        f"The server at {address.uri} does not answer: nothing came in {seconds:g} seconds.\n"
        + remedy
    )


@contextmanager
def translate_errors(address: Address) -> Iterator[None]:
    """Translate any exception of the driver that the block raises into a WorkbenchError."""
    try:
        yield
    except driver.Neo4jError as error:
        raise _from_server(error, address) from error
    except driver.DriverError as error:
        raise _from_driver(error, address) from error


@contextmanager
def sending_parameters() -> Iterator[None]:
    """Translate the built-in exceptions with which the driver rejects an unsendable value."""
    try:
        yield
    except UnicodeEncodeError as error:
        raise UsageError(
            f"Neo4j cannot take {error.object[:60]!r}, which is not valid Unicode.\n"
            "Give the text in UTF-8."
        ) from None
    except (OverflowError, TypeError, ValueError) as error:
        raise UsageError(
            f"Neo4j cannot take a parameter: {error}.\n"
            "Pass text, 64-bit numbers, booleans, times, or lists and maps of those."
        ) from None


def check_decoded(value: Any) -> None:
    """Raise if the driver could not decode part of the value, such as a date in the year 10,000.

    The driver leaves a placeholder there, and with its Rust extension does not report a nested one.
    """
    parts: Iterable[Any]
    if isinstance(value, list | tuple):
        parts = value
    elif isinstance(value, dict | Node | Relationship):
        parts = value.values()
    elif isinstance(value, Path):
        parts = value.nodes + value.relationships
    elif type(value).__name__ == "BrokenHydrationObject":
        raise driver.BrokenRecordError from value.error
    else:
        return
    for part in parts:
        check_decoded(part)


def _from_server(error: driver.Neo4jError, address: Address) -> WorkbenchError:
    code, message = error.code or "", error.message or str(error)
    kind = code.rpartition(".")[2]
    if message.endswith(_KEYS_BEFORE_NAMES) and '"nameProperty"' in message:
        return UnsupportedError(
            f"The server at {address.uri} has an older workbench plugin, which does not know "
            f"--name-property.\n{INSTALL_PLUGIN}"
        )
    if code in _PLUGIN_ERRORS:
        return _PLUGIN_ERRORS[code](message)
    if kind == "ProcedureNotFound" and "workbench.internal." in message:
        return MissingPluginError(
            f"The server at {address.uri} has no workbench plugin.\n{INSTALL_PLUGIN}"
        )
    if "workbench." in message and "sandboxed" in message:
        return UnsupportedError(
            f"The server at {address.uri} has the plugin, but does not let it read the store.\n"
            "In neo4j.conf, add workbench.* to the comma-separated list in "
            "dbms.security.procedures.unrestricted, as in apoc.*,workbench.*, and restart."
        )
    if kind in ("Unauthorized", "AuthenticationRateLimit", "CredentialsExpired"):
        return _login_error(kind, address)
    if kind in ("EquivalentSchemaRuleAlreadyExists", "IndexDropFailed", "ConstraintCreationFailed"):
        return SchemaRaceError(f"Neo4j failed: {message}\n{_see_log(address)}")
    if kind == "DatabaseNotFound":
        return ServerError(
            f'The server at {address.uri} has no database "{address.database}".\n'
            "Check --database and NEO4J_DATABASE, or leave both out to use the default one."
        )
    if kind == "MemoryPoolOutOfMemoryError" and not address.managed:
        # Neo4j's message names the limit that was reached, which may be far below the heap's size.
        return ServerError(
            f"The server ran out of memory for transactions: {message}\n"
            "Raise that setting in neo4j.conf, or server.memory.heap.max_size if it is not set."
        )
    if "OutOfMemory" in code or "OutOfMemoryError" in message:
        return ServerError(
            "The server ran out of memory.\n"
            + (
                "Give it more with `workbench server start --heap SIZE`."
                if address.managed
                else "Raise server.memory.heap.max_size in neo4j.conf, and restart."
            )
        )
    if kind.startswith("TransactionTimedOut"):
        return ServerError(
            f"The server at {address.uri} ended the work, which took longer than it allows.\n"
            "Raise db.transaction.timeout in neo4j.conf, and restart."
        )
    if kind == "AccessMode":
        return ReadOnlyError(f"{message}\nOnly statements that read can be run this way.")
    if kind == "NotALeader":
        return ServerError(
            f"The server at {address.uri} is not its cluster's leader, and takes no writes.\n"
            + (
                "Check that most of the primaries are running, and run the command again."
                if address.routed
                else "Write the address with neo4j:// in place of bolt://, to find the leader."
            )
        )
    if kind == "BookmarkTimeout":
        return ServerError(
            f"The server at {address.uri} has not caught up with its cluster's latest writes.\n"
            "Check it with SHOW DATABASES, and run the command again."
        )
    if kind in ("Forbidden", "ForbiddenOnReadOnlyDatabase", "WriteOnReadOnlyAccessDatabase"):
        return ServerError(f"{message}\nUse a user and a database that allow this.")
    return ServerError(f"Neo4j failed: {message}\n{_see_log(address)}")


def _login_error(kind: str, address: Address) -> ServerError:
    login = f'"{address.user}" at {address.uri}'
    if kind == "AuthenticationRateLimit":
        return ServerError(
            f"Too many wrong passwords for {login}.\nWait a few seconds and try again."
        )
    if kind == "CredentialsExpired":
        return ServerError(f"The password of {login} has expired.\nChange it in Neo4j Browser.")
    if address.managed:
        return ServerError(
            "The managed server refused its stored password, which has been changed.\n"
            "Put the new one in the file managed-neo4j/password of the workbench's home."
        )
    if address.password is None:
        return ServerError(f"A password is needed for {login}.\nPut it in NEO4J_PASSWORD.")
    return ServerError(f"Wrong user or password for {login}.\nCheck --user and NEO4J_PASSWORD.")


def _from_driver(error: driver.DriverError, address: Address) -> WorkbenchError:
    text = str(error)
    if isinstance(error, driver.BrokenRecordError):
        return UnsupportedError(
            f"Neo4j returned a value that Python cannot hold: {_root_cause(error)}\n"
            "Turn it into text with Cypher's toString()."
        )
    # The driver turns notifications off, which servers before 5.7 do not support.
    if isinstance(error, driver.UnsupportedServerProduct) or "Notification filtering" in text:
        return UnsupportedError(
            f"The server at {address.uri} is too old, or is not Neo4j.\nUse Neo4j 5.26 or later."
        )
    if isinstance(error, driver.ConfigurationError):
        return UsageError(
            f"Cannot use the server address {address.uri}: {error}\n"
            "Write it like bolt://localhost:7687 or neo4j+s://example.org."
        )
    if "looks like HTTP" in text:
        return ServerError(
            f"{address.uri} is a web port.\nUse the server's Bolt port, which is usually 7687."
        )
    if isinstance(error.__cause__, driver.WriteServiceUnavailable | driver.ReadServiceUnavailable):
        return ServerError(
            f"The routing table of {address.uri} names no server that can do this now.\n"
            "Check that most of the primaries run, and that their advertised addresses can be "
            "reached from here. For a single server, write the address with bolt://."
        )
    if "defunct" in text or isinstance(error, driver.SessionExpired | driver.IncompleteCommit):
        return ServerError(f"Lost the connection to {address.uri}.\n{_see_log(address)}")
    if address.managed:
        return ServerError(
            f"The managed server at {address.uri} does not answer.\n{_see_log(address)}"
        )
    return ServerError(
        f"Cannot reach Neo4j at {address.uri}: {_root_cause(error)}\n"
        "Check that it is running, and that the scheme, host and Bolt port are right."
    )


def _root_cause(error: BaseException) -> str:
    while cause := error.exceptions[0] if isinstance(error, ExceptionGroup) else error.__cause__:
        error = cause
    return getattr(error, "strerror", None) or str(error).partition("\n")[0]


def _see_log(address: Address) -> str:
    log = "`workbench server logs`" if address.managed else "the server's debug.log"
    return f"Run the command again; if it fails again, see {log}."
