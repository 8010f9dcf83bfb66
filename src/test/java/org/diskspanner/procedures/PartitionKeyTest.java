package org.diskspanner.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;

/** The config key {@code partition}, and the values that the property may have. */
class PartitionKeyTest extends OnHarness {
    @Test
    void disksMeetExactlyIfCypherFindsTheirValuesEqual() {
        DB.run("CALL spanner.create({partition: 'slot'})");
        DB.run("""
                UNWIND [1, 1.0, '1', true, 0.0 / 0.0, [1, 2], [1.0, 2.0], [0.0 / 0.0], [], 9007199254740993,
                        9007199254740992.0, date('2024-01-01'), datetime('2024-01-01T12:00Z'), duration('P1D'),
                        datetime('2024-01-01T13:00+01:00'), duration('PT24H'), [duration('P1D')], point({x: 1, y: 2}),
                        point({longitude: 1, latitude: 2}), [point({x: 1, y: 2})]] AS slot
                UNWIND [0, 1] AS copy
                CREATE (:Disk {center: [rand(), rand()], radius: 1, slot: slot})""");
        assertThat(DB.count("(a:Disk), (b:Disk) WHERE a <> b AND spanner.connected(a, b) <> (a.slot = b.slot)"))
                .isZero();
        assertThat(DB.run("CALL spanner.at([0.5, 0.5])")).hasSize(40);
    }

    @Test
    void aChangeIsAMoveAndANodeWithoutItIsIncomplete() {
        DB.run("CALL spanner.create({partition: 'slot'})");
        DB.run("CALL spanner.insert([0, 0], 1, {name: 'a', slot: 1})");
        DB.run("CALL spanner.insert([1, 0], 1, {name: 'b', slot: 2})");
        assertThat(connected("a", "b")).isFalse();
        DB.run("MATCH (b {name: 'b'}) SET b.slot = 1.0");
        assertThat(connected("a", "b")).isTrue();
        DB.run("MATCH (b {name: 'b'}) REMOVE b.slot");
        assertThat(DB.layer("default").get("incomplete").asInt()).isEqualTo(1);
        assertThat(DB.count("()-[:SPANNER]->()")).isZero();
    }

    @Test
    void refusesWhatCannotBe() {
        assertThat(DB.refusal("CALL spanner.create({partition: 3})")).contains("partition must be a name");
        assertThat(DB.refusal("CALL spanner.create({partition: 'radius'})")).contains("name a property twice");
        for (String construction : new String[] {"quadtree", "connectivity"}) {
            assertThat(DB.refusal(
                            "CALL spanner.create({partition: 's', radius: 1, construction: $c})", "c", construction))
                    .contains("cannot take a partition");
        }
        DB.run("CALL spanner.create({partition: 'slot'})");
        assertThat(DB.refusal("CALL spanner.insert([0, 0], 1)")).contains("needs 'slot' among its properties");
        assertThat(DB.refusal("CALL spanner.insert([0, 0], 1, {slot: {a: 1}})")).contains("'slot' cannot hold");
        assertThat(DB.refusal("CALL spanner.alter({partition: 'day'})")).contains("partition is 'slot', not 'day'");
    }
}
