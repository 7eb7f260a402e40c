"""`workbench server …`: run and inspect the managed server."""

import sys
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.api.terminal import TerminalProgress, console, fitted, printable
from workbench.cli.command import Command
from workbench.cli.connection import ConnectionOptions, external_servers
from workbench.cli.graphs import ForceOption
from workbench.cli.output import Format, FormatOption, print_record, print_rows
from workbench_cypher.errors import ConflictError, ServerError, UsageError
from workbench_cypher.host import home

if TYPE_CHECKING:
    from workbench_cypher.server.group import ManagedGroup

app = typer.Typer(
    no_args_is_help=True, help="Run and inspect the managed Neo4j server and its replicas."
)

_MAX_REPLICAS = 32


def _managed_group(context: typer.Context) -> "ManagedGroup":
    from workbench_cypher.server.group import ManagedGroup

    options: ConnectionOptions = context.obj
    if options.uris:
        raise UsageError(
            "This acts only on the managed server, not on the one that --uri names.\n"
            "Leave out --uri, or check your own server with `workbench --uri URI doctor`."
        )
    progress = TerminalProgress()
    if external_servers(context):
        progress.note("This acts only on the managed server. Other commands use NEO4J_URI.")
    return ManagedGroup(home(), progress)


@app.command(cls=Command)
def start(
    context: typer.Context,
    replicas: Annotated[
        int | None,
        typer.Option(
            min=1, max=_MAX_REPLICAS, help="Run this many servers, each with all the graphs."
        ),
    ] = None,
    heap: Annotated[
        str | None,
        typer.Option(
            metavar="SIZE",
            help="Memory for measures and transactions, such as 8g, or auto (or WORKBENCH_HEAP).",
        ),
    ] = None,
    page_cache: Annotated[
        str | None,
        typer.Option(
            metavar="SIZE",
            help="Memory for the stored graphs, such as 2g, or auto (or WORKBENCH_PAGE_CACHE).",
        ),
    ] = None,
    output: FormatOption = Format.TABLE,
) -> None:
    """Start the server, or change its replicas or each one's memory, which it remembers.

    Example: workbench server start --replicas 3 --heap 4g
    """
    group = _managed_group(context)
    if replicas in (None, 1) and group.size == 1:
        group.start(heap=heap, page_cache=page_cache)  # The JVM need not wait for these imports.
    from workbench_cypher.replicas import administration
    from workbench_importers.store.transfer import EDGE_LISTS

    administration.start(replicas, heap, page_cache, EDGE_LISTS, TerminalProgress())
    _print_status(administration.status([], EDGE_LISTS, TerminalProgress()), output)


@app.command(cls=Command)
def stop(context: typer.Context) -> None:
    """Stop the server and its replicas. Its graphs are kept.

    Example: workbench server stop
    """
    stopped = _managed_group(context).stop()
    TerminalProgress().note("Stopped Neo4j." if stopped else "The managed server is not running.")


@app.command(cls=Command)
def status(context: typer.Context, output: FormatOption = Format.TABLE) -> None:
    """Say whether each member runs, where, and which graphs it holds.

    Example: workbench server status --format json
    """
    from workbench_cypher.replicas import administration
    from workbench_importers.store.transfer import EDGE_LISTS

    addresses = external_servers(context)
    rows = administration.status(addresses, EDGE_LISTS, TerminalProgress())
    _print_status(rows, output, external=bool(addresses))


@app.command(cls=Command)
def sync(
    context: typer.Context, force: ForceOption = False, output: FormatOption = Format.TABLE
) -> None:
    """Start members that are down, and repair copies that are missing, stale, edited or dropped.

    Example: workbench server sync
    """
    from workbench_cypher.replicas import administration
    from workbench_importers.store.transfer import EDGE_LISTS

    progress = TerminalProgress()
    repairs, absent = administration.start_and_sync(
        external_servers(context), EDGE_LISTS, progress, force=force
    )
    rows = [(r.graph, r.uri, r.was.value, r.failure is None) for r in repairs]
    if rows or output is not Format.TABLE:
        print_rows(["graph", "uri", "was", "mended"], rows, output, top=None)
    problems = [f'"{r.graph}" on {r.uri}: {r.failure}' for r in repairs if r.failure]
    if absent:
        problems.append(f"{absent} of the members could not be reached.")
    if problems:
        raise ServerError(
            "\n".join([*problems, "Fix that, and run `workbench server sync` again."])
        )
    progress.note("All members are in sync.")


@app.command(cls=Command)
def logs(
    context: typer.Context,
    lines: Annotated[int, typer.Option(min=1, help="How many of the last lines to print.")] = 100,
    debug: Annotated[bool, typer.Option("--debug", help="Print Neo4j's detailed log.")] = False,
    member: Annotated[int | None, typer.Option(min=1, help="Only this replica's, from 1.")] = None,
) -> None:
    """Print the end of each member's log.

    Example: workbench server logs --lines 20
    """
    folders = [server.folder for server in _managed_group(context).members()]
    if member and member > len(folders):
        raise UsageError(f"There is no member {member}.\nGive a number up to {len(folders)}.")
    files = {
        number: folder.debug_log if debug else folder.console_log
        for number, folder in enumerate(folders, 1)
        if member in (None, number)
    }
    if not any(log.exists() for log in files.values()):
        log = next(iter(files.values()))
        raise ServerError(f"There is no log yet at {log}.\nRun `workbench server start`.")
    for number, log in files.items():
        if len(files) > 1:
            print(f"==> member {number} <==")
        text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
        for line in text.splitlines()[-lines:]:
            print(printable(line, keep="\t"))


@app.command(cls=Command)
def credentials(context: typer.Context, output: FormatOption = Format.TABLE) -> None:
    """Print the address, user and password, for other clients. Starts the server if need be.

    Example: workbench server credentials
    """
    group = _managed_group(context)
    group.start_on_demand()
    running = [address for server in group.members() if (address := server.address())]
    first = running[0] if running else group.members()[0].start()
    record: dict[str, Any] = {"uri": first.uri, "user": first.user, "password": first.password}
    if group.size > 1:
        record["uris"] = [address.uri for address in running]
    print_record(record, output)


@app.command(cls=Command)
def reset(
    context: typer.Context,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
) -> None:
    """Stop the server and its replicas, and delete their graphs, logs and password.

    Example: workbench server reset
    """
    server = _managed_group(context)
    if not server.folder.path.is_dir():
        TerminalProgress().note(f"There is no managed server in {home()} to reset.")
        return
    question = f"Delete every graph of the managed server in {server.folder.path}?"
    if not (yes or _confirm(question)):
        raise ConflictError("Nothing was deleted.\nTo reset, answer y, or pass --yes.")
    server.reset()
    TerminalProgress().note("Deleted the server's graphs. The next command starts an empty one.")


def _confirm(question: str) -> bool:
    prompt = fitted(f"{printable(question)} [y/N]", console(stderr=True))
    print(prompt, end=" ", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    if not (sys.stdin.isatty() and answer.endswith("\n")):
        print(file=sys.stderr)
    return answer.strip().lower() in ("y", "yes")


def _print_status(members: list[dict[str, Any]], output: Format, *, external: bool = False) -> None:
    overview: dict[str, Any] = {"running": any(m["pid"] or m["ready"] for m in members)}
    if not external:
        overview["home"] = str(home())
    if output is Format.JSON:
        print_record(overview | {"members": members}, output)
        return
    for problem in filter(None, (member["problem"] for member in members)):
        TerminalProgress().note(problem)
    if len(members) <= 1:
        fields = {k: v for m in members for k, v in m.items() if k not in ("state", "problem")}
        if members:
            fields["graphs"] = [copy["graph"] for copy in fields["graphs"] or ()]
        print_record(overview | fields, output)
        return
    columns = ["uri", "state"] if external else ["uri", "state", "pid", "heap", "page_cache"]
    rows = [[number, *map(member.get, columns)] for number, member in enumerate(members, 1)]
    states = [{copy["graph"]: copy["state"] for copy in m["graphs"] or ()} for m in members]
    if output is Format.CSV:
        rows = [[*row, copy] for row, copy in zip(rows, states, strict=True)]
        print_rows(["member", *columns, "graphs"], rows, output)
        return
    print_rows(
        ["member", *columns], [["" if v is None else v for v in r] for r in rows], output, top=None
    )
    if names := sorted(set().union(*states)):
        print()
        blanks = ["" if member["ready"] else "?" for member in members]
        print_rows(
            ["graph", *(f"member {number}" for number, *_ in rows)],
            [[n, *(copy.get(n, b) for copy, b in zip(states, blanks, strict=True))] for n in names],
            output,
            top=None,
        )
