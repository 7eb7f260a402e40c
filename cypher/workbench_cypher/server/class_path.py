"""The class path of Neo4j's jars, in the form that a class-data archive needs.

The JVM archives no class of a signed jar, and spends a second of every start on the signatures. It
trusts any signer on the class path, so they add nothing to the checksums that Maven has verified.
The class path therefore names unsigned copies of those jars.
"""

import re
import zipfile
from pathlib import Path

from workbench_cypher.progress import SILENT, Progress
from workbench_cypher.server.browser_pages import BROWSER_JAR
from workbench_cypher.server.cache import cached

_SIGNATURE = re.compile(r"META-INF/[^/]+\.(SF|RSA|DSA|EC)")
_MANIFEST = "META-INF/MANIFEST.MF"


def class_path(jars: Path, progress: Progress = SILENT) -> list[Path]:
    """Return the jars of this folder that hold classes, always in the same order."""
    originals = [jar for jar in sorted(jars.glob("*.jar")) if not jar.match(BROWSER_JAR)]

    def copy_signed_jars(scratch: Path) -> Path:
        copies = scratch / "copies"
        copies.mkdir()
        for jar in originals:
            with zipfile.ZipFile(jar) as source:
                if any(map(_SIGNATURE.fullmatch, source.namelist())):
                    _copy_unsigned(source, copies / jar.name)
        return copies

    unsigned = cached(jars.with_name(f"unsigned-{jars.name}"), copy_signed_jars, progress)
    copies = {copy.name: copy for copy in unsigned.glob("*.jar")}
    return [copies.get(jar.name, jar) for jar in originals]


def _copy_unsigned(source: zipfile.ZipFile, copy: Path) -> None:
    with zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            if name == _MANIFEST:
                # After its first section, the manifest lists a digest for every class.
                first_section = re.split(rb"\r?\n\r?\n", source.read(name), maxsplit=1)[0]
                target.writestr(name, first_section + b"\r\n\r\n")
            elif not _SIGNATURE.fullmatch(name):
                target.writestr(name, source.read(name))
