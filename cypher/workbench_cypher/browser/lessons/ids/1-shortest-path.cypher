// Find a shortest path
// A procedure takes the graph, and a vertex by its id. The `path` lists the ids along the way.
// Change the two ids to ask about any other pair.
CALL workbench.path($graph, $source, $target)
YIELD distance, path
RETURN distance, path;
