package org.diskspanner.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diskspanner.testing.OnHarness;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;

/** Compares the calls in the reference with those that {@code SHOW PROCEDURES} and {@code SHOW FUNCTIONS} list. */
class SignaturesTest extends OnHarness {
    /** A call's section. The groups are its name, its signature, and the rest up to the next heading. */
    private static final Pattern SECTION =
            Pattern.compile("(?ms)^### (spanner\\.\\w+)\\s+```text\\R(.*?)```(.*?)(?=^#|\\z)");

    @Test
    void everyCallHasItsSignatureADescriptionAndAnExample() throws IOException {
        Map<String, MatchResult> sections = SECTION.matcher(Files.readString(Path.of("docs/reference.md")))
                .results()
                .collect(Collectors.toMap(section -> section.group(1), section -> section));
        List<Record> calls = Stream.of("PROCEDURES", "FUNCTIONS")
                .map(kind -> "SHOW " + kind + " YIELD name, signature, description WHERE name STARTS WITH 'spanner.'")
                .flatMap(show -> DB.run(show).stream())
                .toList();

        assertThat(calls)
                .hasSize(27)
                .map(call -> call.get("name").asString())
                .containsExactlyInAnyOrderElementsOf(sections.keySet());
        assertThat(calls).allSatisfy(call -> {
            String name = call.get("name").asString();
            MatchResult section = sections.get(name);
            // Neo4j shows a default string without its quotes.
            assertThat(section.group(2).replace("'", ""))
                    .isEqualToNormalizingWhitespace(call.get("signature").asString());
            assertThat(section.group(3)).as("the example of %s", name).contains("```cypher", name + "(");
            assertThat(call.get("description").asString()).isNotBlank();
        });
    }
}
