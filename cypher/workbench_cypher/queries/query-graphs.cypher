// What the client reads of a graph that a query defines. $graph is the map with the query.

// name: summary
CALL workbench.internal.query.summary($protocol, $graph);

// name: nodes
CALL workbench.internal.query.nodes($protocol, $graph, $vertices);

// name: rows
CALL workbench.internal.query.rows($protocol, $graph);

// name: release
CALL workbench.internal.query.release($protocol, $run);

// name: properties
MATCH (node) WHERE elementId(node) IN $elements
RETURN elementId(node) AS element, properties(node) AS attributes;
