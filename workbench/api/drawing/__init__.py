"""`Graph.draw`, which measures a graph and composes its picture."""

from os import PathLike
from typing import Unpack, cast

from workbench.api.drawing.drawing import Drawing, check_picture_file
from workbench.api.drawing.request import Drawable, PathChoice, Request, ValueChoice
from workbench.api.measures.running import MeasureKeywords
from workbench_cypher.progress import each_note_once


class DrawingMethods:
    """The method of `Graph` that draws it."""

    def draw(
        self,
        out: str | PathLike[str] | None = None,
        *,
        color: ValueChoice | None = None,
        size: ValueChoice | None = None,
        path: PathChoice | None = None,
        diameter: bool = False,
        max_vertices: int | None = None,
        **keywords: Unpack[MeasureKeywords],
    ) -> Drawing:
        """Return a picture of the graph, which Jupyter displays, and write it to `out` if given.

        `out` ends in .svg, .png or .html. `color` and `size` each take the name of a per-vertex
        measure, or a mapping from vertex to value. `path` picks out a shortest path between a pair
        of vertices, or the result of `path()`; `diameter` picks out a longest shortest path. A
        graph that is too large to read, or has more than `max_vertices`, is cut down to a part
        that the picture states. Measures are always those of the whole graph, or of its `scope`.

        >>> graph.draw(color="eccentricity", size="betweenness", path=("Napoleon", "Cosette"))
        <Drawing: 77 vertices and 254 edges>
        """
        from workbench.api.drawing.composition import compose
        from workbench.api.drawing.subject import read_subject

        request = Request(color, size, path, diameter, max_vertices, keywords)
        if out is not None:
            check_picture_file(out)
        with cast(Drawable, self)._snapshot() as same, each_note_once():
            subject, progress = read_subject(same, request)
        for note in subject.notes:
            progress.note(note)
        with progress.task("Laying out the picture"):
            drawing = Drawing(compose(subject), progress)
        if out is not None:
            drawing.save(out)
        return drawing
