"""A finished picture, and the files that it can be written to."""

from importlib.util import find_spec
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.api.boundary import PublicMethods
from workbench_cypher.errors import UsageError
from workbench_cypher.extras import missing_extra
from workbench_cypher.progress import Progress

if TYPE_CHECKING:
    from workbench.api.drawing.scene import Scene


class Drawing(PublicMethods):
    """A picture of a graph, as `Graph.draw` returns it. Jupyter displays it as SVG."""

    def __init__(self, scene: "Scene", progress: Progress) -> None:
        self._scene = scene
        self._progress = progress

    def __repr__(self) -> str:
        return f"<Drawing: {self._scene.counts}>"

    def _repr_svg_(self) -> str:
        from workbench.api.drawing.figure import to_svg

        return to_svg(self._scene)

    def save(self, out: str | PathLike[str]) -> None:
        """Write the picture as SVG, PNG or an interactive HTML page, as the file's name ends.

        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     graph.draw().save(f"{folder}/lesmis.svg")
        """
        from workbench_importers.exports.writing import replacing

        path = check_picture_file(out)
        with self._progress.task(f"Writing {path.name}"):
            content = self._render(path.suffix.lower())
            with replacing(path) as file:
                file.write(content)

    def _render(self, ending: str) -> bytes:
        if ending == ".html":
            from workbench.api.drawing.page import to_html

            return to_html(self._scene).encode()
        from workbench.api.drawing.figure import to_png, to_svg

        if ending == ".png":
            return to_png(self._scene, self._progress)
        return to_svg(self._scene).encode()


def check_picture_file(out: str | PathLike[str]) -> Path:
    """Return the file's path, or raise if writing a picture to it is sure to fail."""
    from workbench_importers.exports.writing import check_destination

    path = Path(out).expanduser()
    if path.suffix.lower() not in (".svg", ".png", ".html"):
        raise UsageError(
            f'The name "{out}" does not say which kind of picture to write.\n'
            "End it in .svg, .png or .html."
        )
    check_destination(path, folder=False)
    if path.suffix.lower() == ".html" and find_spec("bokeh") is None:
        raise missing_extra("bokeh", "html")
    return path
