// Plan a mesh of radio masts. Ranges are in metres, and a link needs each mast to hear the other: meet is 'mutual'.
UNWIND [
  ['gateway', 10.00, 54.00, 3000], ['church', 10.02, 54.00, 1500], ['school', 10.02, 54.01, 1500],
  ['silo', 10.04, 54.00, 3000], ['ridge', 10.08, 54.00, 3000], ['farm', 10.10, 54.00, 1500]
] AS row
CREATE (:Mast {name: row[0], center: point({longitude: row[1], latitude: row[2]}), radius: row[3]});

CALL spanner.create({name: 'mesh', label: 'Mast', relationshipType: 'LINK', meet: 'mutual'});

// Who covers this house?
CALL spanner.at(point({longitude: 10.11, latitude: 54.005}), 0, 'mesh') YIELD node, distance
RETURN node.name AS mast, round(distance) AS metres;
// => farm, 859.0
// => ridge, 2040.0

// The fewest hops from the house to the gateway. The LINK relationships cannot say: they keep distances, not hops.
MATCH (gateway:Mast {name: 'gateway'})
CALL spanner.route(point({longitude: 10.11, latitude: 54.005}), gateway, {by: 'hops'}, 'mesh') YIELD nodes, hops
RETURN [mast IN nodes | mast.name] AS masts, hops;
// => [ridge, silo, gateway], 2

// Which masts are single points of failure, and how many others does each cut off from the larger part?
CALL spanner.critical('mesh') YIELD node, cutOff
RETURN node.name AS mast, cutOff ORDER BY cutOff DESC, mast;
// => silo, 2
// => church, 1
// => ridge, 1

// Would one more mast help? Add it, ask, and roll back. :begin and :rollback are cypher-shell's.
:begin
CREATE (:Mast {name: 'mill', center: point({longitude: 10.04, latitude: 54.008}), radius: 3000});

CALL spanner.critical('mesh') YIELD node, cutOff RETURN node.name AS mast, cutOff;
// => ridge, 1
:rollback
