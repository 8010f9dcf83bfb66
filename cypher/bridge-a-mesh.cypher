// A mesh of radios has fallen into islands. Find the cheapest links that would join them, and the radios on which others
// depend for their way to a gateway. Ranges are in metres, and a link needs each radio to hear the other.
UNWIND [
  ['town hall', 0, 0, 500], ['bakery', 400, 0, 500], ['mill', 800, 0, 500], ['ferry', 800, 450, 500],
  ['island pier', 800, 1100, 500], ['lighthouse', 800, 1500, 800],
  ['quarry', 1700, 0, 500], ['depot', 2000, 0, 400]
] AS row
MERGE (:Station {name: row[0], center: point({x: row[1], y: row[2]}), radius: row[3]});

MATCH (station:Station) WHERE station.name IN ['town hall', 'depot'] SET station:Uplink;

CALL spanner.create({name: 'stations', label: 'Station', relationshipType: 'TALKS_WITH', meet: 'mutual', ifNotExists: true})
YIELD components;
// => 3

// The rows of the spanning tree with a positive gap are the cheapest bridges. The gap is how many metres of range the
// weaker of the two radios lacks.
CALL spanner.spanningTree('stations') YIELD source, target, gap, components WHERE gap > 0
RETURN COLLECT { UNWIND [source.name, target.name] AS name RETURN name ORDER BY name } AS bridge, gap, components;
// => [ferry, island pier], 150.0, 2
// => [mill, quarry], 400.0, 1

// How does the lighthouse best get to any gateway, and how much range is missing on that route?
MATCH (gateway:Uplink) WITH collect(gateway) AS gateways
MATCH (lighthouse:Station {name: 'lighthouse'})
CALL spanner.route(lighthouse, gateways, {by: 'gap'}, 'stations') YIELD nodes, gap
RETURN [station IN nodes | station.name] AS stations, gap;
// => [lighthouse, island pier, ferry, bakery, town hall], 150.0

// Whose failure cuts others off from every gateway?
MATCH (gateway:Uplink) WITH collect(gateway) AS gateways
CALL spanner.critical({sources: gateways}, 'stations') YIELD node, cutOff
RETURN node.name AS station, cutOff ORDER BY cutOff DESC, station;
// => town hall, 3
// => bakery, 2
// => depot, 1
// => mill, 1

// Rain takes 75 m off every link. A negative maxGap demands that margin. Who has a gateway now, but not then?
MATCH (gateway:Uplink) WITH collect(gateway) AS gateways
WITH gateways, COLLECT { CALL spanner.reach(gateways, {maxGap: -75}, 'stations') YIELD node RETURN node } AS inRain
CALL spanner.reach(gateways, {}, 'stations') YIELD node WHERE NOT node IN inRain
RETURN node.name AS station;
// => ferry
