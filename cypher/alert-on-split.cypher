// Each disk remembers its component at the last check. Disks that were together and are not now mean a split.
UNWIND range(0, 4) AS i CREATE (:Disk {i: i, center: point({x: 3 * i, y: 0}), radius: 2});
CALL spanner.create();
CALL spanner.lock() MATCH (disk:Disk) SET disk.group = spanner.componentId(disk);

// The fourth disk fails.
MATCH (disk:Disk {i: 3}) DELETE disk;

// The check. Run it from a scheduler, or with apoc.periodic.repeat. The lock keeps the ids still while it reads them.
CALL spanner.lock()
MATCH (disk:Disk)
WITH collect({disk: disk, was: disk.group, now: spanner.componentId(disk)}) AS rows
CALL (rows) {
  UNWIND rows AS row
  WITH row.was AS was, row.now AS now, count(*) AS size ORDER BY size DESC
  WHERE was IS NOT NULL AND now IS NOT NULL
  WITH was, collect(size) AS pieces WHERE size(pieces) > 1
  CREATE (:Alert {at: datetime(), pieces: pieces})
}
UNWIND rows AS row
WITH row.disk AS disk, row.now AS now WHERE NOT coalesce(disk.group = now, false)
SET disk.group = now;

MATCH (alert:Alert) RETURN alert.pieces;
// => [3, 1]
