package org.diskspanner.spanner.greedy;

import static org.assertj.core.api.Assertions.assertThat;

import org.diskspanner.spanner.greedy.Doubts.Doubt;
import org.junit.jupiter.api.Test;

class DoubtsTest {
    @Test
    void aPairWaitsOnceAndCanBeDoubtedAgainAfterwards() {
        Doubt near = new Doubt(1, 2, 0.5);
        Doubt far = new Doubt(2, 3, 4);
        Doubts doubts = new Doubts();
        for (int i = 0; i < 3; i++) {
            doubts.add(far);
            doubts.add(near);
        }

        assertThat(doubts.removeShortest()).isEqualTo(near);
        doubts.removeIf(far::equals);
        assertThat(doubts.isEmpty()).isTrue();

        doubts.add(far);
        doubts.add(near);
        assertThat(doubts.removeShortest()).isEqualTo(near);
        assertThat(doubts.removeShortest()).isEqualTo(far);
    }
}
