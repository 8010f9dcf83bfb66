// A graph that you already have. Its labels, properties and relationships stay as they are.
CREATE (farm:Site {name: 'farm'}),
       (:Sensor {name: 'gate', east: 0, north: 0})-[:AT]->(farm),
       (:Sensor {name: 'barn', east: 80, north: 0})-[:AT]->(farm),
       (:Sensor {name: 'pond', east: 80, north: 90})-[:AT]->(farm),
       (:Sensor {name: 'spare'});

// Sensors hear each other up to 100 apart, so the radius is half of that. Ask first what it would take.
CALL spanner.estimate({label: 'Sensor', center: {x: 'east', y: 'north'}, radius: 50}) YIELD disks, relationships;
// => 3, 2

CALL spanner.create({name: 'mesh', label: 'Sensor', center: {x: 'east', y: 'north'}, radius: 50,
                     relationshipType: 'HEARS'});

// A second layer over the same nodes asks about half the range, and stores no relationships.
CALL spanner.create({name: 'rain', label: 'Sensor', center: {x: 'east', y: 'north'}, radius: 25,
                     construction: 'connectivity'});

MATCH (gate:Sensor {name: 'gate'}), (pond:Sensor {name: 'pond'})
RETURN spanner.connected(gate, pond, 'mesh') AS dry, spanner.connected(gate, pond, 'rain') AS wet;
// => true, false

// The spare sensor has no place yet. It joins when it gets one.
CALL spanner.list() YIELD layer, disks, incomplete WHERE layer = 'mesh' RETURN disks, incomplete;
// => 3, 1

CALL spanner.drop('mesh');
CALL spanner.drop('rain');

MATCH (:Sensor)-[r]->() RETURN type(r) AS type, count(*) AS left;
// => AT, 3
