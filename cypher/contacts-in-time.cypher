// Which ships came within 1,000 metres and 10 minutes of each other? Each position report is a disk with a time.
UNWIND [
  ['Alba', '2024-05-01T06:59:59Z', 10.000, 54.000], ['Brisa', '2024-05-01T09:00:01+02:00', 10.000, 54.000],
  ['Cora', '2024-05-01T07:08:00Z', 10.010, 54.000], ['Eik', '2024-05-01T07:15:00Z', 10.020, 54.000],
  ['Delta', '2024-05-01T07:19:00Z', 10.010, 54.000], ['Alba', '2024-05-01T07:20:00Z', 10.100, 54.000]
] AS row
MERGE (ping:Ping {ship: row[0], at: datetime(row[1])})
SET ping.center = point({longitude: row[2], latitude: row[3]});

// With 'mutual', the radius is the distance limit. The window is the time limit.
CALL spanner.create({name: 'pings', label: 'Ping', radius: 1000, meet: 'mutual', time: 'at',
                     timeWindow: duration('PT10M'), relationshipType: 'CONTACT', ifNotExists: true});

// Every contact, once. A row is a pair of reports, so two ships can have several rows.
MATCH (a:Ping) CALL spanner.neighbors(a, 'pings') YIELD node AS b, distance WHERE a.ship < b.ship
RETURN a.ship AS one, b.ship AS other, round(distance) AS metres, abs(b.at.epochSeconds - a.at.epochSeconds) AS seconds
ORDER BY one, other;
// => Alba, Brisa, 0.0, 2
// => Alba, Cora, 654.0, 481
// => Brisa, Cora, 654.0, 479
// => Cora, Eik, 654.0, 420
// => Delta, Eik, 654.0, 240

// The groups are the components: reports that a chain of contacts joins, however long it lasts. A ship's own reports
// meet too, so a ship that reports often enough joins all the groups on its way.
MATCH (ping:Ping) WITH ping ORDER BY ping.at
WITH spanner.componentId(ping, 'pings') AS group, collect(ping.ship) AS ships
RETURN ships ORDER BY size(ships) DESC;
// => [Alba, Brisa, Cora, Eik, Delta]
// => [Alba]

// With minPoints, this is ST-DBSCAN, which finds gatherings. A cluster grows only through reports that have at least
// three contacts. Delta met only Eik, at the edge of the gathering, and so is in none.
CALL spanner.clusters({minPoints: 4}, 'pings') YIELD node, clusterId WHERE clusterId IS NOT NULL
WITH node, clusterId ORDER BY node.at
WITH clusterId, collect(node.ship) AS ships RETURN ships;
// => [Alba, Brisa, Cora, Eik]

// A chain of contacts may run backwards in time, as this one does. So it shows that two reports are in one group, and
// not that anything could have passed from the first to the last.
MATCH (a:Ping {ship: 'Delta'}), (b:Ping {ship: 'Brisa'})
CALL spanner.route(a, b, {by: 'hops'}, 'pings') YIELD nodes RETURN [ping IN nodes | ping.ship] AS ships;
// => [Delta, Eik, Cora, Brisa]

// Which ship was nearest to this buoy within 10 minutes of 07:00?
CALL spanner.at({longitude: 10.1, latitude: 54.0}, {within: Inf, time: datetime('2024-05-01T07:00Z')}, 'pings')
YIELD node RETURN node.ship AS ship LIMIT 1;
// => Cora

// Expire old reports about one window at a time, in one transaction. Deleting them one by one costs several times as
// much, since each deletion makes the next reports choose their relationships again.
CREATE INDEX ping_at IF NOT EXISTS FOR (ping:Ping) ON ping.at;
MATCH (ping:Ping) WHERE ping.at < datetime('2024-05-01T07:05Z') DETACH DELETE ping RETURN count(*) AS expired;
// => 2
