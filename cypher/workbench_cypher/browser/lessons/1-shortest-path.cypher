// Draw a shortest path
// A procedure takes the graph, and a vertex by its id or its name. The `route` is a path, so
// Browser draws it. Change the two vertices to ask about any other pair. In an undirected graph,
// the arrows mean nothing.
CALL workbench.path($graph, $source, $target)
YIELD distance, route
RETURN distance, route;
