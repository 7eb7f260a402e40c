// Find the diameter
// The diameter is the longest of all shortest paths. This finds its exact length, and two vertices
// that are so far apart.
CALL workbench.diameter($graph)
YIELD diameter, endpoints
RETURN diameter, endpoints;
