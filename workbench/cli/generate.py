"""The command that makes a synthetic graph."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.api.bench import session_of
from workbench.api.sources import plan_of
from workbench.api.terminal import TerminalProgress
from workbench.cli.connection import SparkMasterOption, open_bench
from workbench.cli.export import OutputFormatOption
from workbench.cli.graphs import ForceOption, print_summary
from workbench.cli.output import Format, FormatOption, print_record
from workbench_cypher.errors import UsageError

if TYPE_CHECKING:
    from workbench_importers.generators import Recipe
    from workbench_importers.generators.distributed.plan import Plan


def _model_option(help: str) -> Any:
    return typer.Option(help=help, rich_help_panel="Of some models")


def _spark_option(help: str) -> Any:
    return typer.Option(help=help, rich_help_panel="Other systems")


def generate(
    context: typer.Context,
    model: Annotated[
        str,
        typer.Argument(
            help="gnm, rmat, r3mat, barabasi-albert, watts-strogatz, dag, grid, torus, cycle, "
            "path, star or pairs."
        ),
    ],
    vertices: Annotated[int, typer.Option(help="How many; their ids count from 0.")],
    edges: Annotated[
        int | None,
        _model_option("Exactly how many. gnm and dag need it; rmat and r3mat have a default."),
    ] = None,
    seed: Annotated[int | None, typer.Option(help="By default, one is chosen and shown.")] = None,
    name: Annotated[str | None, typer.Option(help="Store the graph under this name.")] = None,
    out: Annotated[
        str | None,
        typer.Option(
            metavar="PATH", help="Write it to a file, with no server; on Spark, to a folder."
        ),
    ] = None,
    output_format: OutputFormatOption = None,
    directed: Annotated[
        bool | None,
        typer.Option(
            "--directed/--undirected", help="gnm, rmat and r3mat can be directed; dag always is."
        ),
    ] = None,
    connected: Annotated[
        bool,
        typer.Option(
            "--connected",
            help="gnm: every vertex reaches every other.",
            rich_help_panel="Of some models",
        ),
    ] = False,
    quadrants: Annotated[
        str | None, _model_option("rmat: the four probabilities; by default 0.57/0.19/0.19/0.05.")
    ] = None,
    attach: Annotated[
        int | None, _model_option("barabasi-albert: the edges of each new vertex; by default 3.")
    ] = None,
    neighbors: Annotated[
        int | None, _model_option("watts-strogatz: each vertex's degree in the ring; by default 4.")
    ] = None,
    rewire: Annotated[
        float | None,
        _model_option("watts-strogatz: the chance that an edge moves; by default 0.1."),
    ] = None,
    columns: Annotated[
        int | None, _model_option("grid, torus: the width; by default, a square's.")
    ] = None,
    engine: Annotated[
        str, _spark_option("local, or spark for an r3mat that outgrows one machine.")
    ] = "local",
    method: Annotated[
        str | None,
        _spark_option(
            "Directed: D1, D2 (default). Undirected: U1, U2, U3_1, U3_2, U3_3 (default), U4."
        ),
    ] = None,
    spark_master: SparkMasterOption = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace a stored graph, or a folder of parts.")
    ] = False,
    force: ForceOption = False,
    output: FormatOption = Format.TABLE,
) -> None:
    """Make a synthetic graph, in Neo4j or in a file.

    Example: workbench generate gnm --vertices 10000 --edges 100000 --name random
    """
    from workbench_importers.generators import local

    plan = plan_of(
        model,
        engine,
        method,
        spark_master,
        vertices=vertices,
        edges=edges,
        seed=seed,
        directed=directed,
        connected=connected,
        quadrants=quadrants,
        attach=attach,
        neighbors=neighbors,
        rewire=rewire,
        columns=columns,
    )
    recipe = plan.recipe
    if directed is False and recipe.parameters.directed:
        raise UsageError(f"{recipe.model} has no undirected form.\nLeave out --undirected.")
    if out is not None and name is None:
        if plan.method is None:
            print_record(_write_file(recipe, Path(out), output_format), output)
        else:
            print_record(_write_folder(plan, out, output_format, replace), output)
        return
    if name is None or out is not None:
        raise UsageError("The graph needs one place to go.\nPass either --name or --out.")
    if output_format is not None:
        raise UsageError("--output-format has no meaning without --out.\nLeave it out.")
    with open_bench(context) as bench:
        graph, imported = session_of(bench).generate(plan, name, replace=replace, force=force)
        more = _seed_and_ks_distance(recipe, local.degrees_of(imported.graph))
        more |= {"method": plan.method} if plan.method else {}
        print_summary(graph.info(), imported, output, **more)


def _write_file(recipe: "Recipe", out: Path, output_format: str | None) -> dict[str, Any]:
    from workbench_importers.generators.local import generate_file

    progress = TerminalProgress()
    written = generate_file(recipe, out, output_format, progress)
    for note in written.notes:
        progress.note(note)
    return _summary(recipe, str(out), written.edges) | _seed_and_ks_distance(
        recipe, written.degrees
    )


def _write_folder(
    plan: "Plan", out: str, output_format: str | None, replace: bool
) -> dict[str, Any]:
    from workbench_importers.generators.distributed.driver import generate_folder

    generated = generate_folder(plan, out, output_format, TerminalProgress(), replace=replace)
    _warn_of_poor_fit(generated.ks_distance)
    return _summary(plan.recipe, out, generated.edges) | {
        "duplicates": generated.duplicates,
        "seed": plan.recipe.seed,
        "ks_distance": generated.ks_distance,
        "method": plan.method,
        "parts": generated.parts,
        "rounds": generated.rounds,
        "shuffled_bytes": generated.shuffled_bytes,
        "spilled_bytes": generated.spilled_bytes,
    }


def _summary(recipe: "Recipe", out: str, edges: int) -> dict[str, Any]:
    return {
        "graph": out,
        "directed": recipe.parameters.directed,
        "weighted": False,
        "vertices": recipe.parameters.vertices,
        "edges": edges,
        # Every model makes a simple graph.
        "self_loops": 0,
        "duplicates": 0,
    }


def _seed_and_ks_distance(recipe: "Recipe", degrees: Any) -> dict[str, Any]:
    from workbench_importers.generators.power_law import ks_distance

    if recipe.model != "r3mat":
        return {"seed": recipe.seed}
    distance = ks_distance(degrees)
    _warn_of_poor_fit(distance)
    return {"seed": recipe.seed, "ks_distance": distance}


def _warn_of_poor_fit(distance: float | None) -> None:
    from workbench_importers.generators.power_law import GOOD_FIT

    if distance is None or distance >= GOOD_FIT:
        TerminalProgress().note("The graph is too small or too dense to follow a power law.")
