// The queries that `workbench browser` runs before it writes a guide. The guide's own queries are
// in ../browser/lessons.

// name: hub
// A stored graph's vertex with the most triangles, preferably among those with an outgoing edge.
CALL workbench.triangles.perVertex($graph, {scope: $scope}) YIELD vertex, node, triangles
WITH vertex, node, triangles, $directed AND COUNT { (node)-[:EDGE]->() } = 0 AS sink
ORDER BY sink, triangles DESC, COUNT { (node)-[:EDGE]-() } DESC, vertex
LIMIT 1
RETURN vertex, elementId(node) AS element;

// name: hubs
// A selection's vertices with the most triangles, and then those with the most edges.
CALL {
  CALL workbench.triangles.perVertex($graph, {scope: $scope}) YIELD vertex, node, triangles
  WHERE triangles > 0
  RETURN vertex, node ORDER BY triangles DESC, vertex LIMIT 3
  UNION ALL
  CALL workbench.centrality($graph, 'degree', {scope: $scope}) YIELD vertex, node, score
  RETURN vertex, node ORDER BY score DESC, vertex LIMIT 7
}
RETURN vertex, elementId(node) AS element;

// name: target
// The farthest vertex whose path from the source still makes a small drawing.
CALL workbench.distances($graph, $source, {scope: $scope}) YIELD vertex, node, distance
WHERE distance <= 6
RETURN vertex, elementId(node) AS element
ORDER BY distance DESC, vertex
LIMIT 1;

// name: named
// The vertex that the procedures take a name for.
CALL workbench.path($graph, $name, $name) YIELD path
RETURN path[0] AS vertex;

// name: labels
// For each label among a sample of the graph's nodes, those of $keys that are a node's first name.
CALL workbench.components($graph) YIELD node
WITH node WHERE node IS NOT NULL
WITH node LIMIT 200000
UNWIND CASE labels(node) WHEN [] THEN [''] ELSE labels(node) END AS label
WITH label, [key IN $keys WHERE node[key] IS :: STRING NOT NULL AND node[key] <> ''][0] AS key
RETURN label, collect(DISTINCT key) AS keys
ORDER BY label;

// name: web-settings
SHOW SETTINGS YIELD name, value
WHERE name STARTS WITH 'server.http'
RETURN name, value;
