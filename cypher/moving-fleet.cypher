// A layer commits one transaction at a time, so send about a thousand positions to a transaction.
CREATE CONSTRAINT vehicle_id IF NOT EXISTS FOR (v:Vehicle) REQUIRE v.id IS UNIQUE;

CALL spanner.create({name: 'fleet', label: 'Vehicle', center: 'position', radius: 150, relationshipType: 'LINK',
                     ifNotExists: true});

// A convoy, 200 m apart. From a driver, write UNWIND $reports AS report. In Neo4j Browser, put :auto first.
// With spanner.lock before its first write, any number of writers queue and none deadlocks.
UNWIND [id IN range(1, 3000) | {id: id, x: 200 * id, y: 0}] AS report
CALL (report) {
  CALL spanner.lock('fleet')
  MERGE (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN 4 CONCURRENT TRANSACTIONS OF 1000 ROWS;

CALL spanner.components('fleet') YIELD size;
// => 3000

// If the relationships may lag a moment, writers are faster and need no lock.
CALL spanner.alter({sync: 'background'}, 'fleet');

// The next reports: the front third has pulled ahead.
UNWIND [id IN range(2001, 3000) | {id: id, x: 200 * id + 500, y: 0}] AS report
CALL (report) {
  MATCH (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN 4 CONCURRENT TRANSACTIONS OF 250 ROWS;

// Connectivity is exact at once. Before you read the relationships themselves, wait for them.
CALL spanner.components('fleet') YIELD size;
// => 2000
// => 1000

CALL spanner.await('fleet');
MATCH ()-[link:LINK]->() RETURN count(link);
// => 2998
