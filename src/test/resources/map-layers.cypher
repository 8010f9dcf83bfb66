// The layers of MapIT. Here a, b and c are a chain, a gap of 2 parts them from d and e, and one of 5 parts e from f.
UNWIND [['a', 0, 0], ['b', 3, 0], ['c', 6, 0], ['d', 12, 0], ['e', 15, 0], ['f', 15, 9]] AS row
CREATE (:Radio {name: row[0], center: [row[1], row[2]], serial: 9007199254740993});
CALL spanner.create({name: 'mesh', label: 'Radio', radius: 2, relationshipType: 'MESH'});
CALL spanner.create({name: 'cubes', label: 'Radio', radius: 2, shape: 'cube', relationshipType: 'CUBE'});

UNWIND [179.5, -179.5] AS longitude CREATE (:Buoy {center: point({longitude: longitude, latitude: 60})});
CALL spanner.create({name: 'pacific', label: 'Buoy', radius: 40000, relationshipType: 'BUOY'});

UNWIND range(0, 1599) AS i CREATE (:Seat {center: [i % 40, i / 40]});
CALL spanner.create({name: 'crowd', label: 'Seat', radius: 0.6, relationshipType: 'SEAT'});

// Partition number i, counted from 1, has i disks.
WITH [1, '1', 9007199254740993, 1.5, true, [1, 2], date('2024-07-01'), datetime('2024-07-01T12:00[Europe/Lisbon]'),
      datetime('2024-07-01T12:00+02:00'), localdatetime('2024-07-01T12:00'), duration('P1D'), point({x: 1, y: 2})] AS floors
UNWIND range(1, size(floors)) AS i
UNWIND range(1, i) AS x CREATE (:Desk {center: [x, i], floor: floors[i - 1]});
CALL spanner.create({name: 'floors', label: 'Desk', radius: 0.6, partition: 'floor', relationshipType: 'DESK'});

UNWIND [[0, '2024-07-01'], [1, datetime('2024-07-02T00:00Z')], [2, date('2024-07-09')]] AS row
CREATE (:Fire {center: [row[0], 0], seen: row[1], tick: 10 * row[0]});
CALL spanner.create({name: 'days', label: 'Fire', radius: 1, time: 'seen', timeWindow: 'P2D', relationshipType: 'DAY'});
CALL spanner.create({name: 'ticks', label: 'Fire', radius: 1, time: 'tick', timeWindow: 10, relationshipType: 'TICK'});

CALL spanner.create({name: 'empty', label: 'Newcomer', radius: 1, relationshipType: 'NEWCOMER'});
