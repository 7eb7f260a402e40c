// Show a vertex's triangles
// The selected graph is your own nodes and relationships, so plain Cypher works on it too. This
// draws up to 10 of the triangles at one vertex, whatever the direction of their edges. Where
// there is none, it returns no rows.
MATCH (a:`Graph`) WHERE `IdOfA` = $id
MATCH (a)-[:`Types`]-(b:`Graph`)-[:`Types`]-(c:`Graph`)-[:`Types`]-(a)
WHERE elementId(b) < elementId(c) AND a <> b AND a <> c
WITH DISTINCT a, b, c LIMIT 10
MATCH triangle =
  (a)-[:`Types`]-(b)-[:`Types`]-(c)-[:`Types`]-(a)
RETURN triangle;
