// Where can a delivery drone get to? It flies at most 10 km on one charge, and charges at some of the pads. A pad is a
// disk of radius 0, so maxGap is the distance that one charge lasts. Another drone needs another number, not another layer.
UNWIND [
  ['base', 0, 0, true], ['clinic', 6, 0, true], ['bridge', 12, 0, true], ['farm', 12, 8, false],
  ['hill', 0, 9, true], ['lake', 21, 0, false], ['cabin', 29, 0, false]
] AS row
MERGE (pad:Pad {name: row[0], center: point({x: row[1], y: row[2]})})
WITH pad, row WHERE row[3] SET pad:Charger;

CALL spanner.create({name: 'pads', label: 'Pad', radius: 0, relationshipType: 'SHARES_PAD', sync: 'manual',
                     ifNotExists: true});

// Which pads are within 20 km of flight, and from where does the drone arrive? One call gives all distances.
MATCH (base:Pad {name: 'base'})
CALL spanner.reach(base, {maxGap: 10, via: 'Charger', maxDistance: 20}, 'pads') YIELD node, distance, hops, previous
RETURN node.name AS pad, distance AS km, hops AS flights, previous.name AS from;
// => clinic, 6.0, 1, base
// => hill, 9.0, 1, base
// => bridge, 12.0, 2, clinic
// => farm, 16.0, 2, clinic

// Which pads are out of reach at any budget? The lake is in reach, but has no charger for the flight to the cabin.
MATCH (base:Pad {name: 'base'})
WITH base, COLLECT { CALL spanner.reach(base, {maxGap: 10, via: 'Charger'}, 'pads') YIELD node RETURN node } AS reached
MATCH (pad:Pad) WHERE pad <> base AND NOT pad IN reached
RETURN pad.name AS pad;
// => cabin

// What is the least range with which a drone gets to the cabin?
MATCH (base:Pad {name: 'base'}), (cabin:Pad {name: 'cabin'})
CALL spanner.route(base, cabin, {by: 'gap', via: 'Charger'}, 'pads') YIELD gap RETURN gap AS km;
// => 17.0

// Each landing takes as long as 5 km of flight. Which route to the lake is then the fastest for a range of 16 km?
MATCH (base:Pad {name: 'base'}), (lake:Pad {name: 'lake'})
CALL spanner.route(base, lake, {maxGap: 16, via: 'Charger', hopCost: 5}, 'pads') YIELD hops, distance
RETURN hops AS flights, distance AS km;
// => 2, 21.0
