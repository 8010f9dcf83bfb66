// Needs APOC, with apoc.export.file.enabled=true and apoc.import.file.enabled=true in apoc.conf.
UNWIND range(0, 4) AS i MERGE (b:Lantern {id: i}) SET b.center = point({x: 3 * i, y: 0}), b.radius = 2;
CALL spanner.create({name: 'lanterns', label: 'Lantern', relationshipType: 'LIGHTS', ifNotExists: true});

// Export the disks, their relationships and the layer's own node. For a whole database, apoc.export.json.all,
// apoc.export.cypher.all and apoc.export.graphml.all do the same.
MATCH (layer:SpannerLayer) WHERE apoc.convert.fromJsonMap(layer.spannerConfig).name = 'lanterns'
CALL apoc.export.json.data(COLLECT { MATCH (b:Lantern) RETURN b } + layer, COLLECT { MATCH ()-[r:LIGHTS]->() RETURN r },
                           'lanterns.json', {}) YIELD nodes, relationships
RETURN nodes, relationships;
// => 6, 4

// These two stand for going to another database.
CALL spanner.drop('lanterns');
MATCH (b:Lantern) DELETE b;

// APOC wants a constraint for each label, and must be told of points.
CREATE CONSTRAINT imported_disk IF NOT EXISTS FOR (n:Lantern) REQUIRE n.neo4jImportId IS UNIQUE;
CREATE CONSTRAINT imported_layer IF NOT EXISTS FOR (n:SpannerLayer) REQUIRE n.neo4jImportId IS UNIQUE;
CALL apoc.import.json('lanterns.json', {nodePropertyMappings: {Lantern: {center: 'point'}}}) YIELD nodes, relationships;
// => 6, 4
DROP CONSTRAINT imported_disk;
DROP CONSTRAINT imported_layer;
MATCH (n:Lantern|SpannerLayer) REMOVE n.neo4jImportId;

// The layer arrives detached. Read its config before you adopt it: it will own that relationship type.
CALL spanner.list() YIELD layer, state, config WHERE layer = 'lanterns' RETURN state, config.relationshipType;
// => detached, LIGHTS

CALL spanner.rebuild('lanterns') YIELD added, removed;
// => 0, 0
