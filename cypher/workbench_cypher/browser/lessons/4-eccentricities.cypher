// List eccentricities
// A vertex's eccentricity is its greatest distance to a vertex that it can reach. Rows from a
// procedure can be filtered and sorted like any others. These are the 25 most central.
CALL workbench.eccentricity($graph, {scope: $scope})
YIELD vertex, node, eccentricity
RETURN vertex, `Name` AS name, eccentricity
ORDER BY eccentricity, vertex
LIMIT 25;
