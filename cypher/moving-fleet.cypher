// Tracks vehicles that report their positions, asks which can reach each other by radio, and dispatches the nearest.
CREATE CONSTRAINT vehicle_id IF NOT EXISTS FOR (v:Vehicle) REQUIRE v.id IS UNIQUE;

// The radios reach 300 m, and with 'mutual' two vehicles are linked if each is in range of the other.
// If you only need the nearest vehicle, use radius: 0.
//
// With sync: 'manual', no relationships are written until you ask for them, and queries are exact at every commit all
// the same. That makes moves cheap, most of all if you ask about connectivity only once per round of reports.
// docs/performance.md has the figures.
CALL spanner.create({name: 'fleet', label: 'Vehicle', center: 'position', radius: 300, meet: 'mutual',
                     relationshipType: 'LINK', sync: 'manual', ifNotExists: true});

// A convoy drives 200 m apart. Send about a thousand positions to a transaction, from as many writers as you like.
// From a driver, write UNWIND $reports AS report. In Neo4j Browser, put :auto first.
UNWIND [id IN range(1, 3000) | {id: id, x: 200 * id, y: 0}] AS report
CALL (report) {
  MERGE (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN 4 CONCURRENT TRANSACTIONS OF 1000 ROWS;

// Can a message get from the last vehicle to the first, passed on by those between them?
MATCH (a:Vehicle {id: 1}), (b:Vehicle {id: 3000}) RETURN spanner.connected(a, b, 'fleet') AS connected;
// => true

// In the next reports, the front third has pulled ahead.
UNWIND [id IN range(2001, 3000) | {id: id, x: 200 * id + 500, y: 0}] AS report
CALL (report) {
  MATCH (v:Vehicle {id: report.id}) SET v.position = point({x: report.x, y: report.y})
} IN 4 CONCURRENT TRANSACTIONS OF 250 ROWS;

MATCH (a:Vehicle {id: 1}), (b:Vehicle {id: 3000}) RETURN spanner.connected(a, b, 'fleet') AS connected;
// => false

CALL spanner.components('fleet') YIELD size;
// => 2000
// => 1000

// Vehicle 7 is busy, and all others are free.
MATCH (v:Vehicle) SET v.job = CASE v.id WHEN 7 THEN 'delivery' END;

// Give a job to the nearest free vehicle, one job to a statement. The lock keeps two dispatchers from picking the same
// vehicle. Keep the LIMIT inside the subquery: after a write or spanner.lock, Cypher reads all rows before a LIMIT of
// the outer query, and that would be the whole fleet. Run this in a driver's transaction function, which retries if it
// deadlocks with a report of that vehicle.
CALL spanner.lock('fleet')
WITH point({x: 1450, y: 0}) AS pickup
CALL (pickup) {
  CALL spanner.at(pickup, Inf, 'fleet') YIELD node, distance WHERE node.job IS NULL
  RETURN node AS vehicle, distance LIMIT 1
}
SET vehicle.job = 'pickup'
RETURN vehicle.id AS id, distance;
// => 8, 150.0

// Before you read the relationships themselves, have them written.
CALL spanner.await('fleet');
MATCH ()-[link:LINK]->() RETURN count(link);
// => 2998
