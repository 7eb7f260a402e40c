// The data and the queries of benchmarks/queries.py.

// name: films
// 11,200 films with a cast of ten each, from 40,000 people: a million pairs of co-actors.
UNWIND range(0, 39999) AS i
CREATE (p:Person {id: i, name: 'Person ' + i})
WITH collect(p) AS people
UNWIND range(0, 11199) AS f
CREATE (m:Movie {released: 1950 + f % 70})
WITH m, people
UNWIND range(1, 10) AS role
WITH m, people[toInteger(rand() * 40000)] AS p
CREATE (p)-[:ACTED_IN]->(m);

// name: roads
// A grid of 750 by 750 junctions, in which nine roads of ten are open.
CREATE INDEX FOR (j:Junction) ON j.id;
UNWIND range(0, 750 * 750 - 1) AS i
CALL (i) { CREATE (:Junction {id: i}) } IN TRANSACTIONS OF 20000 ROWS;
CALL db.awaitIndexes();
UNWIND range(0, 750 * 750 - 1) AS i
UNWIND [CASE WHEN i % 750 < 749 THEN i + 1 END, i + 750] AS k
CALL (i, k) {
  MATCH (a:Junction {id: i}), (b:Junction {id: k})
  CREATE (a)-[:ROAD {open: rand() < 0.9, km: 1 + rand()}]->(b)
} IN TRANSACTIONS OF 20000 ROWS;

// name: co-actors, as nodes
MATCH (a:Person)-[:ACTED_IN]->(:Movie)<-[:ACTED_IN]-(b:Person) RETURN a AS source, b AS target;

// name: co-actors, as integers
MATCH (a:Person)-[:ACTED_IN]->(:Movie)<-[:ACTED_IN]-(b:Person)
RETURN a.id AS source, b.id AS target;

// name: co-actors, as text
MATCH (a:Person)-[:ACTED_IN]->(:Movie)<-[:ACTED_IN]-(b:Person)
RETURN a.name AS source, b.name AS target;

// name: co-actors, weighted by their films
MATCH (a:Person)-[:ACTED_IN]->(:Movie)<-[:ACTED_IN]-(b:Person)
RETURN a AS source, b AS target, 1.0 / count(*) AS weight;

// name: open roads
MATCH (a:Junction)-[r:ROAD]->(b) WHERE r.open RETURN a AS source, b AS target;

// name: open roads, weighted
MATCH (a:Junction)-[r:ROAD]->(b) WHERE r.open RETURN a AS source, b AS target, r.km AS weight;

// name: computed integers
UNWIND range(1, 1000000) AS i RETURN i % 200003 AS source, i * 7919 % 199999 AS target;

// name: each row
MATCH (p:Person) WITH p LIMIT 300
CALL workbench.eccentricity({label: ['Person', 'Movie'], type: 'ACTED_IN'},
  {vertex: p}) YIELD eccentricity
SET p.reach = eccentricity + $round;

// name: rows collected first
MATCH (p:Person) WITH p LIMIT 300
CALL workbench.eccentricity({label: ['Person', 'Movie'], type: 'ACTED_IN'},
  {vertex: p}) YIELD eccentricity
WITH collect([p, eccentricity]) AS rows
UNWIND rows AS row
WITH row[0] AS p, row[1] AS eccentricity
SET p.reach = eccentricity + $round;
