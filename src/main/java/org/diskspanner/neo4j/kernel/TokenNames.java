package org.diskspanner.neo4j.kernel;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;

/**
 * Some labels, or some relationship types, of one database. It keeps each name's token, the number under which Neo4j
 * stores it, since a token never changes. Any thread may use it: at worst, two threads look up the same token.
 */
public final class TokenNames {
    private final String[] names;
    private final int[] tokens;

    public TokenNames(Collection<String> names) {
        this.names = names.toArray(String[]::new);
        this.tokens = new int[this.names.length];
        Arrays.fill(tokens, Tx.NO_TOKEN);
    }

    /** Visits the names that have a token which passes the test. {@code lookUp} gives the token of a name. */
    void forEachWith(IntPredicate test, ToIntFunction<String> lookUp, Consumer<String> visitor) {
        for (int i = 0; i < names.length; i++) {
            int token = tokens[i];
            if (token == Tx.NO_TOKEN) {
                token = lookUp.applyAsInt(names[i]);
                tokens[i] = token;
            }
            if (token != Tx.NO_TOKEN && test.test(token)) {
                visitor.accept(names[i]);
            }
        }
    }
}
