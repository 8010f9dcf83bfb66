// Loads radio towers from towers.csv (made-up data). Copy that file into Neo4j's import folder; the demo's server finds
// it where it is. In Neo4j Browser, put :auto before LOAD CSV.
CREATE CONSTRAINT tower_name IF NOT EXISTS FOR (t:Tower) REQUIRE t.name IS UNIQUE;

// Numbers may stay the text that LOAD CSV gives. Load the nodes before you create the layer, because one build is
// faster than many updates.
LOAD CSV WITH HEADERS FROM 'file:///towers.csv' AS row
CALL (row) {
  MERGE (tower:Tower {name: row.name}) SET tower += row
} IN TRANSACTIONS OF 10000 ROWS;

// With longitude and latitude, radii and distances are in metres. The radius is a tower's range, and with 'mutual' two
// towers are linked if each is in range of the other.
CALL spanner.create({name: 'towers', label: 'Tower', center: {longitude: 'lon', latitude: 'lat'}, radius: 'range',
                     meet: 'mutual', relationshipType: 'REACHES', ifNotExists: true})
YIELD disks, components;
// => 6, 2

MATCH (tower:Tower) WHERE spanner.componentSize(tower, 'towers') = 1 RETURN tower.name AS alone;
// => Lake
