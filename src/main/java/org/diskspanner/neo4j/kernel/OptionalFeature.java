package org.diskspanner.neo4j.kernel;

import java.util.List;
import java.util.stream.Stream;

/**
 * The features that depend on private parts of Neo4j, and that the plugin can run without. Each is confined to one
 * class, which may only be used if {@link #isAvailable} says so.
 */
public enum OptionalFeature {
    WRITE_LOG("WriteLog", "Each query in a transaction reads all disks that it has written, and not just the latest."),
    DESCRIBED_STATUS("DescribedStatus", "Errors at the commit of a batch show Neo4j's general message."),
    CALL_FAILURE("CallFailure", "An error of a call may lose its message if that has a percent sign."),
    ORIGINAL_RIGHTS("OriginalRights", "spanner.await does not write for a manual layer; call spanner.rebuild."),
    CHAIN_LINKS("ChainLinks", "A batch that deletes relationships at a dense node may deadlock with a transaction.");

    private final String className;
    private final String without;

    OptionalFeature(String className, String without) {
        this.className = className;
        this.without = without;
    }

    /** Defers the checks of linkage until a feature is first asked for. */
    private static final class Checked {
        static final List<List<String>> MISSING = Stream.of(values())
                .map(each -> Linkage.check(each.className).missing())
                .toList();
    }

    String className() {
        return className;
    }

    @SuppressWarnings("EnumOrdinal") // the list is made from the values, in their order
    private List<String> missing() {
        return Checked.MISSING.get(ordinal());
    }

    boolean isAvailable() {
        return missing().isEmpty();
    }

    /** A line for the log about each feature that this Neo4j does not allow. */
    public static List<String> warnings() {
        return Stream.of(values())
                .filter(each -> !each.isAvailable())
                .map(each -> "Disk Spanner does without a part of Neo4j (" + String.join(", ", each.missing()) + "). "
                        + each.without)
                .toList();
    }
}
