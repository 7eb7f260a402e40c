"""Links that open Browser with the connection filled in. No link holds a password."""

import hashlib
import secrets
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, urlencode, urlsplit

from workbench_cypher.browser import rendering
from workbench_cypher.browser.example import Example
from workbench_cypher.client.address import Address
from workbench_cypher.client.connection import Connection
from workbench_cypher.client.statements import statement
from workbench_cypher.errors import ServerError, WorkbenchError
from workbench_cypher.server.browser_pages import GUIDES
from workbench_cypher.server.managed import ManagedServer
from workbench_cypher.server.ports import DEFAULT_HTTP_PORT
from workbench_cypher.storage.catalog import Catalog, Entry

HOSTED_BROWSER = "https://browser.neo4j.io/"
"""The Browser that Neo4j hosts, which can reach any server that has TLS."""

_AURA_DOMAIN = ".neo4j.io"
_HTTPS_PORT = 7473
_SELECTION_PREFIX = "selection-"
_KEPT_SELECTION_GUIDES = 10


def guide_link(server: ManagedServer, connection: Connection, example: Example | None) -> str:
    """Add the guide to the managed server's pages, and return a link that opens it in Browser."""
    status = server.status()
    if status is None:
        raise ServerError("The managed server has just stopped.\nRun the command again.")
    # Before the login, Browser accepts a guide from `localhost`, but not from 127.0.0.1.
    origin = f"http://localhost:{urlsplit(status.http).port}"
    folder = server.folder.pages / GUIDES
    folder.mkdir(parents=True, exist_ok=True)
    _delete_old_pages(folder, connection)
    if example is None:
        name = "start"
    elif isinstance(example.subject, Entry):
        name = _page_name(example.subject)
    else:
        name = _SELECTION_PREFIX + secrets.token_hex(10)
    url = f"{origin}/{GUIDES}/{name}"
    (folder / f"{name}.html").write_text(rendering.guide(example, f"{url}.grass"), encoding="utf-8")
    if example:
        (folder / f"{name}.grass").write_text(rendering.style(example), encoding="utf-8")
    return _link(f"{origin}/browser/", connection.address, cmd="guide", arg=f"{url}.html")


def _delete_old_pages(folder: Path, connection: Connection) -> None:
    """Keep only the guides of stored graphs, and the latest few of selections."""
    selections = sorted(folder.glob(f"{_SELECTION_PREFIX}*.html"), key=lambda p: -p.stat().st_mtime)
    kept = {page.stem for page in selections[: _KEPT_SELECTION_GUIDES - 1]}
    kept.update(map(_page_name, Catalog(connection).entries()))
    for page in folder.iterdir():
        if page.stem not in kept:
            page.unlink(missing_ok=True)


def external_browser_link(connection: Connection) -> str | None:
    """Return a link to a Browser that can reach the user's own server, or None if none can."""
    settings: dict[str, str] = {}
    with suppress(WorkbenchError):  # Not every user may read them.
        settings = {
            row["name"]: row["value"] for row in connection.read(statement("browser/web-settings"))
        }
    page = _browser_page(connection.address, settings)
    return _link(page, connection.address) if page else None


def _browser_page(address: Address, settings: Mapping[str, str]) -> str | None:
    """Return the address of the server's own Browser, or else that of the hosted one.

    Browser encrypts Bolt exactly if its page came by HTTPS, so a page that matches the address
    is preferred.
    """
    uri = urlsplit(address.uri)
    host, encrypted = uri.hostname or "", "+" in uri.scheme
    secure = encrypted or settings.get("server.http.enabled") == "false"
    scheme, default_port = ("https", _HTTPS_PORT) if secure else ("http", DEFAULT_HTTP_PORT)
    served = (
        not host.rstrip(".").endswith(_AURA_DOMAIN)
        # By default, Neo4j serves HTTP and not HTTPS.
        and settings.get(f"server.{scheme}.enabled", "false" if secure else "true") == "true"
        and "BROWSER" in settings.get("server.http_enabled_modules", "BROWSER")
    )
    if not served:
        return HOSTED_BROWSER if encrypted else None
    port = settings.get(f"server.{scheme}.advertised_address", "").rpartition(":")[2]
    host = f"[{host}]" if ":" in host else host
    return f"{scheme}://{host}:{port if port.isdigit() else default_port}/browser/"


def _link(page: str, address: Address, **extra_fields: str) -> str:
    uri = urlsplit(address.uri)
    # Browser has no +ssc, because the web browser decides which certificates to trust.
    scheme = uri.scheme.replace("+ssc", "+s")
    fields = {"dbms": f"{scheme}://{quote(address.user, safe='')}@{uri.netloc}"}
    if address.database:
        fields["db"] = address.database
    return f"{page}?{urlencode(fields | extra_fields, safe=':/@', quote_via=quote)}"


def _page_name(entry: Entry) -> str:
    # Pages are served without a login, and a guide names vertices. So the page's name comes from
    # values that only a user of the database can know.
    secret = f"{entry.generation.id} {entry.imported.isoformat()} {entry.fingerprint}"
    return hashlib.sha256(secret.encode()).hexdigest()[:20]
