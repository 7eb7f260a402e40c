"""`workbench browser`: open Neo4j Browser with a guide to the user's graph."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.api.bench import session_of
from workbench.api.terminal import TerminalProgress
from workbench.cli.connection import external_servers, open_bench
from workbench.cli.graphs import SelectionDirectionOption, check_graph_or_selection
from workbench.cli.selection import SELECTING_FLAGS, takes_selection
from workbench_cypher.errors import NotFoundError, UnsupportedError
from workbench_cypher.host import home
from workbench_cypher.platforms.machine import has_display

if TYPE_CHECKING:
    from workbench_cypher.browser.example import Example
    from workbench_cypher.client.connection import Connection
    from workbench_cypher.storage.query_selection import QuerySelection
    from workbench_cypher.storage.selection import Selection


@takes_selection
def browser(
    context: typer.Context,
    selection: "Selection | QuerySelection | None",
    graph: Annotated[
        str | None, typer.Argument(help="The stored graph to teach on. By default, the first.")
    ] = None,
    favorites: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Also write the guide's queries here, to drop into any Browser."
        ),
    ] = None,
    launch: Annotated[
        bool, typer.Option("--open/--no-open", help="Open the address, as well as print it.")
    ] = True,
    directed: SelectionDirectionOption = None,
) -> None:
    """Open Neo4j Browser, with a guide that draws paths and measures on your graph.

    Example: workbench browser ca-HepTh
    """
    from workbench_cypher.browser.links import HOSTED_BROWSER, external_browser_link, guide_link
    from workbench_cypher.server.group import ManagedGroup

    check_graph_or_selection(graph, selection, directed)
    progress = TerminalProgress()
    external = external_servers(context)
    with open_bench(context) as bench:
        deployment = session_of(bench).deployment()
        if selection:
            connection = session_of(bench).locate(selection).connection
        elif graph is None:
            connection = deployment.connection()
        else:
            connection = deployment.stored(deployment.entry(graph).name).connection
        example = _example(connection, selection or graph, required=favorites is not None)
        if external:
            link = external_browser_link(connection)
        else:
            members = ManagedGroup(home()).members()
            server = next(member for member in members if member.address() == connection.address)
            link = guide_link(server, connection, example)
        if len(deployment.connections()) > 1:
            progress.note(f"Browser uses {connection.address.uri}, and its writes reach no other.")
    if example and (favorites or external):
        _export_favorites(example, favorites or home() / "favorites")
    if link is None:
        no_browser = (
            f"The server at {connection.address.uri} serves no Browser over HTTP.\n"
            "If it has TLS, write its address with bolt+s:// or neo4j+s://. Otherwise set "
            "server.http.enabled=true, and keep BROWSER in server.http_enabled_modules."
        )
        if not favorites:
            raise UnsupportedError(no_browser)
        progress.note(no_browser)
        return
    if link.startswith(HOSTED_BROWSER):
        progress.note(
            "No Browser was found on your server over HTTPS, so this is the one that Neo4j hosts. "
            "Log in with your password."
        )
    elif external:
        progress.note("This is your server's own Browser. Log in with your password.")
    else:
        progress.note("Log in with the password that `workbench server credentials` prints.")
    print(link, flush=True)
    if launch and not _open(link):
        progress.note("No web browser could be opened here. Open that address in one.")


def _example(
    connection: "Connection", graph: "str | Selection | QuerySelection | None", *, required: bool
) -> "Example | None":
    """Return the example for the guide. If there is none, return None, or raise if `required`."""
    from workbench_cypher.client.failures import MissingPluginError

    try:
        if graph is None or isinstance(graph, str):
            return _stored_example(connection, graph)
        return _selected_example(connection, graph)
    except (NotFoundError, MissingPluginError) as error:
        is_selected = not isinstance(graph, str | None)
        if required or (is_selected and isinstance(error, NotFoundError)):
            raise
        connection.progress.note(str(error))
        return None


def _stored_example(connection: "Connection", graph: str | None) -> "Example":
    from workbench_cypher.browser.example import choose_example
    from workbench_cypher.storage.catalog import Catalog

    catalog = Catalog(connection)
    entries = catalog.entries() if graph is None else [catalog.entry(graph)]
    entry = next((entry for entry in entries if entry.vertices), None)
    example = choose_example(connection, entry) if entry else None
    if example is None:
        cause = f'"{graph}" has no vertices' if graph else "No stored graph has any vertices"
        raise NotFoundError(
            f"{cause if entries else 'No graph is stored'}, so there is nothing to draw.\n"
            "Store a graph with `workbench import FILE` or `workbench demo`"
            + ("." if graph else f", or select your own data with {SELECTING_FLAGS}.")
        )
    if len(entries) > 1:
        connection.progress.note(
            f'The queries are about "{example.title}". For another graph, give its name.'
        )
    return example


def _selected_example(
    connection: "Connection", selection: "Selection | QuerySelection"
) -> "Example":
    from workbench_cypher.browser.example import choose_example

    example = choose_example(connection, selection)
    if example is None:
        raise NotFoundError(
            f"There are no vertices in {selection.title}, so there is nothing to draw.\n"
            "Select data that has some."
        )
    if not example.has_nodes:
        connection.progress.note(
            "The query returns plain ids, so there are no nodes to draw, and the results are "
            "tables. For drawings, return nodes as source and target."
        )
    return example


def _export_favorites(example: "Example", folder: Path) -> None:
    from workbench_cypher.browser.favorites import write_favorites

    queries, style = write_favorites(example, folder)
    TerminalProgress().note(
        f"Drop these on Browser's window:\n  {queries} adds the queries to its favourites.\n"
        f"  {style} sets captions and colours."
    )


def _open(link: str) -> bool:
    import webbrowser

    # With no display, Python would start a text browser, in which Neo4j Browser cannot run.
    if not has_display():
        return False
    return webbrowser.open(link)
