"""Exact shortest paths, eccentricity, radius, diameter and triangles, inside Neo4j.

Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from workbench.api.bench import Comparison, Workbench, connect
    from workbench.api.drawing.drawing import Drawing
    from workbench.api.files import EdgeFiles, edge_files
    from workbench.api.graph import Graph, GraphInfo
    from workbench_cypher.errors import (
        ConflictError,
        InputError,
        NotFoundError,
        ServerError,
        UnsupportedError,
        UsageError,
        WorkbenchError,
    )
    from workbench_cypher.measures.results import (
        BoundedDiameter,
        BoundedRadius,
        Clustering,
        Diameter,
        Hop,
        HopPlot,
        LargestComponent,
        Radius,
        ShortestPath,
        ShortestPaths,
        StandardErrors,
        Stats,
        VertexTriangles,
        VertexValues,
    )

__all__ = [
    "BoundedDiameter",
    "BoundedRadius",
    "Clustering",
    "Comparison",
    "ConflictError",
    "Diameter",
    "Drawing",
    "EdgeFiles",
    "Graph",
    "GraphInfo",
    "Hop",
    "HopPlot",
    "InputError",
    "LargestComponent",
    "NotFoundError",
    "Radius",
    "ServerError",
    "ShortestPath",
    "ShortestPaths",
    "StandardErrors",
    "Stats",
    "UnsupportedError",
    "UsageError",
    "VertexTriangles",
    "VertexValues",
    "Workbench",
    "WorkbenchError",
    "connect",
    "edge_files",
]

_MODULES = (
    "workbench_cypher.errors",
    "workbench_cypher.measures.results",
    "workbench.api.drawing.drawing",
    "workbench.api.graph",
    "workbench.api.files",
    "workbench.api.bench",
)

if not TYPE_CHECKING:
    # Every `import networkx` runs this file, to describe the backend, so names load on first use.
    def __getattr__(name: str) -> object:
        if name in __all__:
            for module in map(import_module, _MODULES):
                if hasattr(module, name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
