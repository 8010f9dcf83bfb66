// Graph Data Science on the layer's relationships. A projection is a snapshot: project again after the disks change.
UNWIND range(0, 399) AS i
CREATE (:Relay {id: i, center: point({x: i * 0.7548776662 % 1 * 40, y: i * i * 0.5698402910 % 1 * 40}), radius: 1.4});

CALL spanner.create({name: 'relays', label: 'Relay', relationshipType: 'RELAYS'});

// The direction has no meaning, so project it away.
CALL gds.graph.project('relays', 'Relay', {RELAYS: {orientation: 'UNDIRECTED', properties: 'distance'}})
YIELD nodeCount;
// => 400

// GDS finds the very components that the layer keeps: each of its ids goes with one of ours.
CALL gds.wcc.stream('relays') YIELD nodeId, componentId
WITH componentId AS theirs, spanner.componentId(gds.util.asNode(nodeId), 'relays') AS ours
WITH count(DISTINCT theirs) AS theirs, count(DISTINCT ours) AS ours, count(DISTINCT [theirs, ours]) AS pairs
RETURN theirs > 1 AND theirs = ours AND ours = pairs AS same;
// => true

MATCH (a:Relay {id: 1}), (b:Relay {id: 2})
CALL gds.shortestPath.dijkstra.stream('relays', {sourceNode: a, targetNode: b, relationshipWeightProperty: 'distance'})
YIELD totalCost
CALL spanner.shortestPath(a, b, 'relays') YIELD distance
RETURN abs(totalCost - distance) < 1e-9 AS same;
// => true

CALL gds.graph.drop('relays') YIELD graphName;
// => relays
