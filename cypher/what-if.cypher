// What is cut off if this repeater fails? Delete it, ask, and roll back. No other transaction sees the failure.
// :begin and :rollback are cypher-shell's. A driver has explicit transactions for the same.
UNWIND [['exchange', 0], ['ridge', 4], ['valley', 8], ['village', 12]] AS row
MERGE (:Repeater {name: row[0], center: [row[1], 0], radius: 5});

CALL spanner.create({name: 'repeaters', label: 'Repeater', meet: 'mutual', relationshipType: 'SEES', ifNotExists: true});

:begin
MATCH (failed:Repeater {name: 'ridge'}) DETACH DELETE failed;

MATCH (exchange:Repeater {name: 'exchange'}), (repeater:Repeater)
WHERE NOT spanner.connected(exchange, repeater, 'repeaters')
RETURN repeater.name AS cutOff ORDER BY cutOff;
// => valley
// => village
:rollback

CALL spanner.components('repeaters') YIELD size;
// => 4
