package org.diskspanner.config;

import java.util.Locale;

/** When a layer's relationships are written. */
public enum Sync {
    /** In the transaction that changes the disks. */
    COMMIT,
    /** After it, by the plugin. */
    BACKGROUND,
    /** Only when somebody asks for them. */
    MANUAL;

    /** The word in the config. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
