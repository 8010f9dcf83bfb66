package org.diskspanner.neo4j.kernel;

import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.security.AccessMode;

/** Asks whether a user's rights hide nothing, in the words of this release. Where it cannot tell, it says no. */
final class ReadRights {
    /** Of Neo4j 2026. */
    private static final @Nullable Method ALL_MATCHING =
            find("allowsTraverseAndReadAllMatchingNodeProperties", int[].class, int[].class);

    /** Of Neo4j 5.26, like the next two. */
    private static final @Nullable Method ON_ALL_LABELS = find("allowsReadPropertyAllLabels", int.class);

    private static final @Nullable Method HAS_READ_RULES = find("hasPropertyReadRules");
    private static final @Nullable Method HAS_TRAVERSE_RULES = find("hasTraversePropertyRules");

    private ReadRights() {}

    /** Takes the tokens of a label and of properties. */
    static boolean coverAll(AccessMode mode, int label, int[] keys) {
        if (label == Tx.NO_TOKEN
                || Arrays.stream(keys).anyMatch(key -> key == Tx.NO_TOKEN)
                || !mode.allowsTraverseAllLabels()
                || !mode.allowsTraverseAllRelTypes()) {
            return false;
        }
        if (ALL_MATCHING != null) {
            return says(true, ALL_MATCHING, mode, new int[] {label}, keys);
        }
        return says(false, HAS_READ_RULES, mode)
                && says(false, HAS_TRAVERSE_RULES, mode)
                && Arrays.stream(keys).allMatch(key -> says(true, ON_ALL_LABELS, mode, key));
    }

    private static boolean says(boolean answer, @Nullable Method question, AccessMode mode, Object... arguments) {
        try {
            return question != null && Boolean.valueOf(answer).equals(question.invoke(mode, arguments));
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    private static @Nullable Method find(String name, Class<?>... parameters) {
        try {
            return AccessMode.class.getMethod(name, parameters);
        } catch (NoSuchMethodException e) {
            return null;
        }
    }
}
