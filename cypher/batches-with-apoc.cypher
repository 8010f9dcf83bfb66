// Parallel batches deadlock over the neighbours whose relationships they change, unless each locks the layer first.
UNWIND range(0, 999) AS i MERGE (drone:Drone {i: i}) SET drone.center = point({x: i, y: 0});
CALL spanner.create({name: 'drones', label: 'Drone', radius: 1, relationshipType: 'NEAR', ifNotExists: true});

// The lock belongs in the second statement. In the first, or around the call, the batches would wait for it for ever.
CALL apoc.periodic.iterate(
  'MATCH (drone:Drone) RETURN drone',
  "CALL spanner.lock('drones') SET drone.center = point({x: drone.i % 40, y: drone.i / 40})",
  {batchSize: 100, parallel: true})
YIELD committedOperations, failedOperations;
// => 1000, 0
