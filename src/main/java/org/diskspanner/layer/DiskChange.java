package org.diskspanner.layer;

import java.util.Objects;
import org.diskspanner.geometry.Disk;
import org.jspecify.annotations.Nullable;

/** An insertion, which has no {@code before}, a removal, which has no {@code after}, or a move in one slot. */
public record DiskChange(@Nullable Disk before, @Nullable Disk after) {
    public DiskChange reversed() {
        return new DiskChange(after, before);
    }

    public long id() {
        return either().id();
    }

    public int slot() {
        return either().slot();
    }

    private Disk either() {
        return before != null ? before : Objects.requireNonNull(after);
    }
}
