// What shows that a selection is not the graph that was meant. None of these needs the plugin.

// name: any-edge
MATCH (:`Labels`)-[:`Types`]->(:`Labels`)
RETURN true AS found
LIMIT 1;

// name: leaving
// Relationships of the types that have one selected end, the most common kind first.
MATCH (node:`Labels`)-[edge:`Types`]-(other)
WITH type(edge) AS type, startNode(edge) = node AS outgoing, labels(other) AS labels
LIMIT 1000
WITH type, outgoing, labels, count(*) AS edges
RETURN type, outgoing, labels
ORDER BY edges DESC, type, outgoing, labels
LIMIT 1;

// name: isolated
// Counts among the first $limit vertices.
MATCH (node:`Labels`)
WITH node
LIMIT $limit
RETURN count(*) AS vertices,
       count(CASE WHEN NOT EXISTS { (node)-[:`Types`]-(:`Labels`) } THEN true END) AS isolated;

// name: end-labels
MATCH (source)-[:`Types`]->(target)
WITH source, target
LIMIT 1000
UNWIND [source, target] AS node
RETURN DISTINCT labels(node) AS labels;

// name: numeric-properties
MATCH (:`Labels`)-[edge:`Types`]->(:`Labels`)
WITH edge
LIMIT 10000
UNWIND keys(edge) AS key
WITH key WHERE edge[key] IS :: INTEGER NOT NULL | FLOAT NOT NULL
RETURN DISTINCT key
ORDER BY key;

// name: two-hops-out
// This and the next are shown to the user, not run. Each placeholder stands for a colon and names.
MATCH (a`Labels`)-[`Type`]->(`Middle`)<-[`Type`]-(b`Labels`) WHERE a <> b RETURN a AS source, b AS target;

// name: two-hops-in
MATCH (a`Labels`)<-[`Type`]-(`Middle`)-[`Type`]->(b`Labels`) WHERE a <> b RETURN a AS source, b AS target;
