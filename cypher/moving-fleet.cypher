// Vehicles that report their positions. With sync: 'manual', a move costs about 1.5 times the bare SET, against 18 times
// by default, since no relationships are written until you ask for them. Questions are exact at every commit all the same.
CREATE CONSTRAINT vehicle_id IF NOT EXISTS FOR (v:Vehicle) REQUIRE v.id IS UNIQUE;

CALL spanner.create({name: 'fleet', label: 'Vehicle', center: 'position', radius: 150, relationshipType: 'LINK',
                     sync: 'manual', ifNotExists: true});

// A convoy, 200 m apart. Send about a thousand positions to a transaction, from as many writers as you like.
// From a driver, write UNWIND $reports AS report. In Neo4j Browser, put :auto first.
UNWIND [id IN range(1, 3000) | {id: id, x: 200 * id, y: 0}] AS report
CALL (report) {
  MERGE (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN 4 CONCURRENT TRANSACTIONS OF 1000 ROWS;

CALL spanner.components('fleet') YIELD size;
// => 3000

// The next reports: the front third has pulled ahead.
UNWIND [id IN range(2001, 3000) | {id: id, x: 200 * id + 500, y: 0}] AS report
CALL (report) {
  MATCH (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN 4 CONCURRENT TRANSACTIONS OF 250 ROWS;

CALL spanner.components('fleet') YIELD size;
// => 2000
// => 1000

// Before you read the relationships themselves, have them written.
CALL spanner.await('fleet');
MATCH ()-[link:LINK]->() RETURN count(link);
// => 2998
