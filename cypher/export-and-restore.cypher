// Needs APOC, with apoc.export.file.enabled=true and apoc.import.file.enabled=true in apoc.conf.
UNWIND range(0, 4) AS i CREATE (:Disk {center: point({x: 3 * i, y: 0}), radius: 2});
CALL spanner.create({epsilon: 0.25});

// Export everything, the layer included. apoc.export.cypher.all and apoc.export.graphml.all work as well.
CALL apoc.export.json.all('graph.json', {}) YIELD nodes, relationships;
// => 6, 4

// This stands for another, empty database. APOC wants a constraint for each label, and must be told of points.
MATCH (n) DETACH DELETE n;
CREATE CONSTRAINT imported_disk FOR (n:Disk) REQUIRE n.neo4jImportId IS UNIQUE;
CREATE CONSTRAINT imported_layer FOR (n:SpannerLayer) REQUIRE n.neo4jImportId IS UNIQUE;
CALL apoc.import.json('graph.json', {nodePropertyMappings: {Disk: {center: 'point'}}}) YIELD nodes, relationships;
// => 6, 4
DROP CONSTRAINT imported_disk;
DROP CONSTRAINT imported_layer;

// The layer arrives detached. Read its config before you adopt it: it will own that relationship type.
CALL spanner.list() YIELD layer, state, config RETURN layer, state, config.relationshipType;
// => default, detached, SPANNER

CALL spanner.rebuild() YIELD added, removed;
// => 0, 0
