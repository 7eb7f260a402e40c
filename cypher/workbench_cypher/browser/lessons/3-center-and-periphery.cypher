// Colour the centre and periphery
// The centre holds the vertices of least eccentricity, and the periphery those of greatest. This
// draws up to 15 of each, and shortest paths from one central vertex to the peripheral ones.
// `workbench.highlight` labels them in the drawing alone. A vertex in both shows as `Center`.
WITH $graph AS graph
CALL workbench.eccentricity(graph,
  {center: true, scope: $scope}) YIELD node
WITH graph, collect(node) AS center
CALL workbench.eccentricity(graph,
  {periphery: true, scope: $scope}) YIELD node
WITH graph, center, collect(node) AS rim
UNWIND rim[..15] AS far
CALL workbench.path(graph, center[0], far)
YIELD route
RETURN relationships(route) AS edges,
  [v IN center[..15] + coalesce(nodes(route), [far])
    | workbench.highlight(v, CASE
      WHEN v IN center THEN 'Center'
      WHEN v IN rim THEN 'Periphery' END)] AS nodes;
