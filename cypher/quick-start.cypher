// Puts three disks in a row, then moves and deletes the middle one. A comment with => shows a row of the result.
CALL spanner.create({name: 'coins', label: 'Coin', relationshipType: 'TOUCHES', ifNotExists: true});

// Start afresh, if coins are left from an earlier run.
MATCH (coin:Coin) DELETE coin;

CALL spanner.insert(point({x: 0, y: 0}), 2.0, {name: 'a'}, 'coins');

// Plain Cypher does the same.
CREATE (:Coin {name: 'b', center: point({x: 3, y: 0}), radius: 2}),
       (:Coin {name: 'c', center: point({x: 6, y: 0}), radius: 2});

MATCH (a:Coin {name: 'a'}), (c:Coin {name: 'c'})
CALL spanner.shortestPath(a, c, 'coins') YIELD path, distance
RETURN [coin IN nodes(path) | coin.name] AS route, distance;
// => [a, b, c], 6.0

MATCH (b:Coin {name: 'b'}) SET b.center = point({x: 3, y: 9});

MATCH (a:Coin {name: 'a'}), (c:Coin {name: 'c'}) RETURN spanner.connected(a, c, 'coins') AS connected;
// => false

MATCH (b:Coin {name: 'b'}) DELETE b;

CALL spanner.list() YIELD layer, disks, relationships, components WHERE layer = 'coins'
RETURN disks, relationships, components;
// => 2, 0, 2
