"""The pages that the server's HTTP port serves under /browser/.

Neo4j serves the first `browser` folder on its class path, and only that one. So Browser's files are
unpacked, unchanged, into a folder that takes the place of their jar, with the guides beside them.
"""

import shutil
import zipfile
from pathlib import Path

from workbench_cypher.server.folder import ServerFolder

BROWSER_JAR = "*neo4j-browser-*.jar"
GUIDES = "browser/workbench"
"""The path of the guides, both below the folder of pages and below the server's HTTP address."""


def unpack_browser(jars: Path, folder: ServerFolder) -> None:
    """Unpack Browser into the folder of pages, unless the same jar was unpacked there already."""
    (jar,) = jars.glob(BROWSER_JAR)
    marker = folder.pages / f"{jar.stem}.unpacked"
    if marker.exists():
        return
    shutil.rmtree(folder.pages, ignore_errors=True)
    with zipfile.ZipFile(jar) as archive:
        files = [name for name in archive.namelist() if name.startswith("browser/")]
        archive.extractall(folder.pages, files)
    marker.touch()
