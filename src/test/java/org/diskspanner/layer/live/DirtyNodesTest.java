package org.diskspanner.layer.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("quick")
class DirtyNodesTest {
    @Test
    void aNodeThatIsAddedAgainWhileItIsBeingWrittenStaysDirty() {
        DirtyNodes dirty = new DirtyNodes();
        dirty.addWrong(1, 2, 3);
        long[] taken = dirty.takeWrong();
        dirty.addWrong(2);
        assertThat(dirty.wrongNodes().toArray()).containsExactlyInAnyOrder(1, 2, 3);

        dirty.written(taken, new long[] {3});

        assertThat(dirty.takeWrong()).containsExactly(2);
        assertThat(dirty.takeSurplus()).containsExactly(3);
    }
}
