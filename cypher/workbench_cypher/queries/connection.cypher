// Statements about the server itself, and about its running transactions.

// name: version
CALL dbms.components() YIELD name, versions, edition
WHERE name = 'Neo4j Kernel'
RETURN versions[0] AS version, edition;

// name: handshake
CALL workbench.internal.handshake($protocol);

// name: progress
CALL workbench.internal.progress($protocol, $tag);

// name: terminate
// Every transaction of the workbench carries a random tag, so this terminates no other.
SHOW TRANSACTIONS YIELD transactionId AS id, metaData
WHERE metaData.workbench = $tag
TERMINATE TRANSACTIONS id YIELD message
RETURN message;

// name: other-clients
CALL dbms.listConnections() YIELD userAgent
WHERE userAgent IS NULL OR userAgent <> $agent
RETURN count(*) AS connections;

// name: transactions
// The answer includes the transaction that asks.
SHOW TRANSACTIONS YIELD connectionId
WHERE connectionId <> ''
RETURN count(*) AS transactions;

// name: ping
RETURN 1;

// name: routing-table
CALL dbms.routing.getRoutingTable($context, $database) YIELD ttl, servers
RETURN ttl, servers;
