// Puts layers on a graph that you already have. Its labels, properties and relationships stay as they are.
MERGE (farm:Site {name: 'farm'})
MERGE (:Sensor {name: 'gate', east: 0, north: 0})-[:AT]->(farm)
MERGE (:Sensor {name: 'barn', east: 80, north: 0})-[:AT]->(farm)
MERGE (:Sensor {name: 'pond', east: 80, north: 90})-[:AT]->(farm)
MERGE (:Sensor {name: 'spare'});

// Sensors hear each other up to 100 apart, and a link needs both to hear. Ask first what the layer would take.
CALL spanner.estimate({label: 'Sensor', center: {x: 'east', y: 'north'}, radius: 100, meet: 'mutual'})
YIELD disks, relationships;
// => 3, 2

CALL spanner.create({name: 'sensors', label: 'Sensor', center: {x: 'east', y: 'north'}, radius: 100, meet: 'mutual',
                     relationshipType: 'HEARS', ifNotExists: true});

// A second layer over the same nodes is for rain, in which the sensors reach only 50. It stores no relationships unless
// you ask for them.
CALL spanner.create({name: 'rain', label: 'Sensor', center: {x: 'east', y: 'north'}, radius: 50, meet: 'mutual',
                     relationshipType: 'HEARS_IN_RAIN', sync: 'manual', ifNotExists: true});

MATCH (gate:Sensor {name: 'gate'}), (pond:Sensor {name: 'pond'})
RETURN spanner.connected(gate, pond, 'sensors') AS dry, spanner.connected(gate, pond, 'rain') AS wet;
// => true, false

// The spare sensor has no place yet. It joins when it gets one.
CALL spanner.list() YIELD layer, disks, incomplete WHERE layer = 'sensors' RETURN disks, incomplete;
// => 3, 1

CALL spanner.drop('sensors');
CALL spanner.drop('rain');

MATCH (:Sensor)-[r]->() RETURN type(r) AS type, count(*) AS left;
// => AT, 3
