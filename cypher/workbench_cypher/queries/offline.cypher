// What an offline import asks before it replaces a store, to learn what the store holds.

// name: last-transaction
CALL workbench.internal.lastTransaction($protocol);

// name: totals
RETURN COUNT { () } AS nodes, COUNT { ()-->() } AS relationships;

// name: metadata
MATCH (node:WorkbenchGraph|WorkbenchTombstone|WorkbenchLease)
RETURN labels(node) AS labels, properties(node) AS properties,
       toStringOrNull(node.imported) AS imported, EXISTS { (node)--() } AS attached
ORDER BY labels, node.name;

// name: schema
SHOW INDEXES YIELD name, type, entityType, labelsOrTypes, properties, owningConstraint
RETURN name, type, entityType, labelsOrTypes, properties, owningConstraint;

// name: constraints
SHOW CONSTRAINTS YIELD name, type
RETURN name, type;

// name: counts
// Neo4j answers each of these from its count store.
RETURN COUNT { (:`Generation`) } AS vertices, COUNT { (:`Graph`) } AS labelled,
       COUNT { (:`Generation`)-[:EDGE]->() } AS outgoing,
       COUNT { ()-[:EDGE]->(:`Generation`) } AS incoming;

// name: extras
// What a graph holds that its fingerprint does not cover.
RETURN EXISTS { (node:`Generation`) WHERE keys(node) <> ['id'] } AS properties,
       EXISTS { (node:`Generation`) WHERE NOT node:`Graph` OR size(labels(node)) <> 2 } AS labels,
       EXISTS {
         (source:`Generation`)-[edge]->(target)
         WHERE NOT (keys(edge) = [] OR ($weighted AND keys(edge) = ['weight']
                                        AND edge.weight IS :: FLOAT AND NOT isNaN(edge.weight)))
            OR (NOT $directed AND source.id > target.id)
       } AS edges;
