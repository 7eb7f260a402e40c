// The names of vertices. `Name` stands for the first of the name properties that `node` has as
// text. $id names the property that identifies a vertex, or is null for element ids.

// name: all
// With $nameless, the vertices that have no name are returned too. A row has many vertices, because
// the driver reads a list ten times faster than as many rows.
MATCH (node:`Labels`) WHERE $nameless OR `Name` IS NOT NULL
WITH collect(node) AS nodes
UNWIND range(0, size(nodes) - 1, 10000) AS start
WITH nodes[start..start + 10000] AS batch
RETURN [node IN batch | CASE WHEN $id IS NULL THEN elementId(node) ELSE node[$id] END] AS ids,
       [node IN batch | `Name`] AS names;

// name: of-elements
MATCH (node) WHERE elementId(node) IN $elements
WITH node, `Name` AS name WHERE name IS NOT NULL
RETURN elementId(node) AS element, name;

// name: with-name
MATCH (node:`Labels`) WHERE `Name` = $name
RETURN CASE WHEN $id IS NULL THEN elementId(node) ELSE node[$id] END AS id;

// name: details
// The neighbour may be any node, since a person's film tells as much as a fellow actor does.
MATCH (namesake) WHERE elementId(namesake) IN $elements
CALL {
  WITH namesake
  MATCH (namesake)--(node)
  WITH `Name` AS name WHERE name <> $name
  RETURN min(name) AS neighbour
}
RETURN elementId(namesake) AS element, labels(namesake) AS labels,
       [key IN keys(namesake) WHERE namesake[key] IS :: STRING | INTEGER | BOOLEAN
         | [key, namesake[key]]] AS properties,
       [key IN keys(namesake) WHERE namesake[key] IS :: DATE AND 1 <= namesake[key].year <= 9999
         | [key, namesake[key]]] AS dates,
       neighbour;

// name: any-text-id
MATCH (node:`Labels`) WHERE node[$id] IS :: STRING NOT NULL
RETURN elementId(node) AS element LIMIT 1;

// name: any-text
MATCH (node:`Labels`) WHERE `Name` IS NOT NULL
RETURN elementId(node) AS element LIMIT 1;

// name: text-properties
MATCH (node:`Labels`)
UNWIND keys(node) AS key
WITH node, key WHERE node[key] IS :: STRING NOT NULL AND node[key] <> ''
RETURN DISTINCT key ORDER BY key;

// name: text-properties-of-elements
MATCH (node) WHERE elementId(node) IN $elements
UNWIND keys(node) AS key
WITH node, key WHERE node[key] IS :: STRING NOT NULL AND node[key] <> ''
RETURN DISTINCT key ORDER BY key;
