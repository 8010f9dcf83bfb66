// Which woods form one habitat for an animal that crosses so many metres of open land? A patch is a disk of the same
// area, so the gap of two patches is their distance from rim to rim. One layer answers for every distance.
UNWIND [
  ['oak wood', 0, 0, 400], ['copse', 600, 0, 100], ['alder carr', 1150, 0, 300],
  ['pine ridge', 1150, 1300, 500], ['orchard', 1900, 1300, 50], ['far holt', 4100, 1300, 250]
] AS row
MERGE (:Patch {name: row[0], center: point({x: row[1], y: row[2]}), radius: row[3]});

// None of these questions needs relationships, so sync: 'manual' saves writing them.
CALL spanner.create({name: 'woods', label: 'Patch', relationshipType: 'ADJOINS', sync: 'manual', ifNotExists: true});

// How many habitats are there at each distance, and how many hectares has the largest?
UNWIND [50, 200, 500] AS metres
CALL spanner.clusters({maxGap: metres}, 'woods') YIELD node, clusterId
WITH metres, clusterId, sum(pi() * node.radius ^ 2) / 10000 AS hectares
RETURN metres, count(*) AS habitats, round(max(hectares)) AS largest ORDER BY metres;
// => 50, 6, 79.0
// => 200, 3, 82.0
// => 500, 2, 161.0

// The spanning tree lists every distance at which two habitats merge. Its last row is the one at which all connect.
CALL spanner.spanningTree('woods') YIELD gap, components, size
RETURN gap AS metres, components AS habitats, size AS patchesInMerged;
// => 100.0, 5, 2
// => 150.0, 4, 3
// => 200.0, 3, 2
// => 500.0, 2, 5
// => 1900.0, 1, 6

// Which patches are stepping stones for an animal that crosses 500 m, and how many others depend on each?
CALL spanner.critical({maxGap: 500}, 'woods') YIELD node, cutOff RETURN node.name AS patch, cutOff ORDER BY patch;
// => alder carr, 2
// => pine ridge, 1

// Which way from the oak wood to the orchard has the narrowest crossings, and how wide is the widest of them?
MATCH (oak:Patch {name: 'oak wood'}), (orchard:Patch {name: 'orchard'})
CALL spanner.route(oak, orchard, {by: 'gap'}, 'woods') YIELD nodes, gap
RETURN [patch IN nodes | patch.name] AS corridor, gap AS metres;
// => [oak wood, alder carr, pine ridge, orchard], 500.0
