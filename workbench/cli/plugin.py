"""`workbench plugin`: write the plugin's jar, for a server of the user's own."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from workbench.api.terminal import TerminalProgress, print_text, printable
from workbench_cypher.errors import InputError

_STEPS = """\
Wrote {jar}

To install it on Neo4j 5.26 or newer (on each member of a cluster):

1. Copy it into the server's plugins folder, in place of any older
   {name}.
2. In neo4j.conf, add workbench.* to the comma-separated list in
   dbms.security.procedures.unrestricted, and keep its other entries.
   For example, a list that has apoc.* and gds.* becomes:

     dbms.security.procedures.unrestricted=apoc.*,gds.*,workbench.*

   Add a line only if the file does not have that setting, never a second one.
   If dbms.security.procedures.allowlist is set, add workbench.* to it too.
3. Restart the server.
4. Check it, with your password in NEO4J_PASSWORD:

     workbench --uri bolt://localhost:7687 doctor"""


def plugin(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the jar into.")],
) -> None:
    """Write the plugin's jar, and print how to install it on your own server.

    Example: workbench plugin --out .
    """
    from workbench_cypher.server.plugin import JAR_NAME, plugin_jar

    built = plugin_jar(TerminalProgress())
    jar, partial = out / JAR_NAME, out / f".{JAR_NAME}.partial"
    try:
        out.mkdir(parents=True, exist_ok=True)
        # A running server may have the old jar open, so it is replaced and not overwritten.
        shutil.copyfile(built, partial)
        partial.replace(jar)
    except OSError as error:
        raise InputError(
            f"Cannot write {jar}: {error.strerror}.\nGive --out a folder that you can write to."
        ) from None
    print_text(_STEPS.format(jar=printable(str(jar)), name=JAR_NAME))
