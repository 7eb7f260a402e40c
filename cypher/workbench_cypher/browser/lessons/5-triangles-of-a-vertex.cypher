// Show a vertex's triangles
// A stored graph is ordinary nodes and `EDGE` relationships, so plain Cypher works on it too. This
// draws up to 10 of the triangles at one vertex, whatever the direction of their edges. Where
// there is none, it returns no rows.
MATCH (a:`Graph` {id: $id})
MATCH (a)-[:EDGE]-(b)-[:EDGE]-(c)-[:EDGE]-(a)
WHERE b.id < c.id AND a <> b AND a <> c
WITH DISTINCT a, b, c LIMIT 10
MATCH triangle =
  (a)-[:EDGE]-(b)-[:EDGE]-(c)-[:EDGE]-(a)
RETURN triangle;
