// Count triangles
// A vertex's `clustering` is the share of the pairs of its neighbours that are joined. These are
// the 25 vertices with the most triangles.
CALL workbench.triangles.perVertex($graph)
YIELD vertex, node, triangles, clustering
RETURN vertex, `Name` AS name, triangles, clustering
ORDER BY triangles DESC, vertex
LIMIT 25;
