// A layer commits one transaction at a time, so send positions from one writer, about a thousand to a transaction.
CREATE CONSTRAINT vehicle_id IF NOT EXISTS FOR (v:Vehicle) REQUIRE v.id IS UNIQUE;

CALL spanner.create({name: 'fleet', label: 'Vehicle', center: 'position', radius: 150, relationshipType: 'LINK'});

// A convoy, 200 m apart. From a driver, write UNWIND $reports AS report. In Neo4j Browser, put :auto first.
UNWIND [id IN range(1, 3000) | {id: id, x: 200 * id, y: 0}] AS report
CALL (report) {
  MERGE (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN TRANSACTIONS OF 1000 ROWS;

CALL spanner.components('fleet') YIELD size;
// => 3000

// The next reports: the front third has pulled ahead.
UNWIND [id IN range(2001, 3000) | {id: id, x: 200 * id + 500, y: 0}] AS report
CALL (report) {
  MERGE (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN TRANSACTIONS OF 1000 ROWS;

CALL spanner.components('fleet') YIELD size;
// => 2000
// => 1000
