// Which animals were together, hour by hour? Each GPS fix is a disk, and only fixes of the same hour meet.
//
// The border between two slots cuts every contact across it: fixes on one spot at 06:59:59 and 07:00:01 are in
// different groups. That is right for "who was together in each hour". For "who was within d metres and t minutes of
// whom" it can miss half of the contacts, so use a time window for that, as contacts-in-time.cypher does.
//
// Number the slots from epochSeconds. datetime.truncate keeps the time zone, so 06:00Z and 08:00+02:00 would differ.
UNWIND [
  ['ada', '2024-05-01T06:02Z', 36.8000, -1.4000], ['bo', '2024-05-01T09:05+03:00', 36.8003, -1.4000],
  ['cy', '2024-05-01T06:01Z', 36.8006, -1.4001], ['ada', '2024-05-01T07:03Z', 36.8000, -1.4000],
  ['bo', '2024-05-01T07:04Z', 36.8100, -1.4000], ['cy', '2024-05-01T07:02Z', 36.8002, -1.4001]
] AS row
MERGE (fix:Fix {animal: row[0], at: datetime(row[1])})
SET fix.center = point({longitude: row[2], latitude: row[3]}), fix.slot = fix.at.epochSeconds / 3600;

// Animals within 50 m of each other are together, so with 'mutual' that is the radius. A chain of them is one group.
CALL spanner.create({name: 'herds', label: 'Fix', radius: 50, meet: 'mutual', partition: 'slot',
                     relationshipType: 'BESIDE', ifNotExists: true});

// Each component is one group in one hour, which is shown in UTC.
CALL spanner.components('herds') YIELD node AS some
RETURN some.slot % 24 AS hour, COLLECT {
  CALL spanner.members(some, 'herds') YIELD node RETURN node.animal AS animal ORDER BY animal
} AS animals
ORDER BY hour, animals;
// => 6, [ada, bo, cy]
// => 7, [ada, cy]
// => 7, [bo]

// In how many hours was each pair in one group?
MATCH (fix:Fix) CALL spanner.members(fix, 'herds') YIELD node WHERE fix.animal < node.animal
RETURN fix.animal AS one, node.animal AS other, count(DISTINCT fix.slot) AS hours ORDER BY hours DESC, one;
// => ada, cy, 2
// => ada, bo, 1
// => bo, cy, 1

// Without a partition, spanner.at searches every hour. Who has been within 50 m of this waterhole, and when?
CALL spanner.at(point({longitude: 36.8100, latitude: -1.4001}), 0, 'herds') YIELD node
RETURN node.animal AS animal, node.slot % 24 AS hour;
// => bo, 7
