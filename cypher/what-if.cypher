// What is cut off if this tower fails? Delete it, ask, and roll back. No other transaction sees the failure.
// :begin and :rollback are cypher-shell's. A driver has explicit transactions for the same.
UNWIND [['exchange', 0], ['ridge', 4], ['valley', 8], ['village', 12]] AS row
CREATE (:Mast {name: row[0], center: [row[1], 0], radius: 2.5});

CALL spanner.create({name: 'masts', label: 'Mast', relationshipType: 'SEES'});

:begin
MATCH (failed:Mast {name: 'ridge'}) DETACH DELETE failed;

MATCH (exchange:Mast {name: 'exchange'}), (mast:Mast)
WHERE NOT spanner.connected(exchange, mast, 'masts')
RETURN mast.name AS cutOff ORDER BY cutOff;
// => valley
// => village
:rollback

CALL spanner.components('masts') YIELD size;
// => 4
