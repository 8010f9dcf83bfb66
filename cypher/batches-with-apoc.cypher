// Parallel batches deadlock over the neighbours whose relationships they change, unless each locks the layer first.
UNWIND range(0, 999) AS i CREATE (:Disk {i: i, center: point({x: i, y: 0}), radius: 1});
CALL spanner.create();

// The lock belongs in the second statement. In the first, or around the call, the batches would wait for it for ever.
CALL apoc.periodic.iterate(
  'MATCH (disk:Disk) RETURN disk',
  'CALL spanner.lock() SET disk.center = point({x: disk.i % 40, y: disk.i / 40})',
  {batchSize: 100, parallel: true})
YIELD committedOperations, failedOperations;
// => 1000, 0
