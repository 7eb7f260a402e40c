// The names of vertices. `Name` stands for the first of the name properties that `node` has as
// text. $id names the property that identifies a vertex, or is null for element ids.

// name: all
MATCH (node:`Labels`)
WITH node, `Name` AS name WHERE name IS NOT NULL
RETURN CASE WHEN $id IS NULL THEN elementId(node) ELSE node[$id] END AS id, name;

// name: of-elements
MATCH (node) WHERE elementId(node) IN $elements
WITH node, `Name` AS name WHERE name IS NOT NULL
RETURN elementId(node) AS element, name;
