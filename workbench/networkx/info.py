"""The functions that the backend offers, as NetworkX's entry point `backend_info` lists them."""

from typing import Any

NAME = "workbench"

PARAMETERS = {
    "eccentricity": ("v", "weight"),
    "radius": ("usebounds", "weight"),
    "diameter": ("usebounds", "weight"),
    "center": ("usebounds", "weight"),
    "periphery": ("usebounds", "weight"),
    "average_shortest_path_length": ("weight", "method"),
    "triangles": ("nodes",),
    "clustering": ("nodes",),
    "transitivity": (),
    "closeness_centrality": ("u", "distance", "wf_improved"),
    "harmonic_centrality": ("nbunch", "distance"),
    "betweenness_centrality": ("normalized", "weight", "endpoints", "seed"),
}
"""The parameters that each function honours, besides the graph. A call that sets any other one is
declined, which also covers parameters that a later NetworkX adds."""


def backend_info() -> dict[str, Any]:
    """Return the description that NetworkX adds to the documentation of its functions."""
    return {
        "backend_name": NAME,
        "project": "graph-workbench",
        "package": "workbench",
        "short_summary": "Exact graph measures, computed in parallel inside Neo4j.",
        "functions": {
            name: {"additional_docs": f"Honours the parameters {', '.join(('G', *parameters))}."}
            for name, parameters in PARAMETERS.items()
        },
    }
