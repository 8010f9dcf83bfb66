package org.diskspanner.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diskspanner.testing.OnHarness;
import org.diskspanner.testing.Script;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the Cypher of the README, the docs and the recipes, and compares the rows with those that they show. */
@Tag("quick")
class ExamplesTest extends OnHarness {
    /** Of other plugins, the harness has only APOC's path finding. */
    static Stream<Script> scripts() throws IOException {
        return Script.all().filter(script -> !script.calls("gds") && !script.needsAllOfApoc());
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void givesTheResultsThatItShows(Script script) {
        script.run(DB);
    }

    @AfterEach
    void dropConstraints() {
        DB.run("SHOW CONSTRAINTS YIELD name")
                .forEach(row -> DB.run("DROP CONSTRAINT " + row.get(0).asString()));
    }

    /** Runs them forwards and then backwards, so each runs twice, and after each of the others. */
    @Test
    void theRecipesRunInAnyOrderAndTwice() throws IOException {
        List<Script> recipes =
                new ArrayList<>(scripts().filter(Script::isRecipe).toList());
        recipes.add(0, new Script(Path.of("README.md")));
        recipes.add(new Script(Path.of("docs/getting-started.md")));

        recipes.forEach(recipe -> recipe.run(DB));
        Collections.reverse(recipes);
        recipes.forEach(recipe -> recipe.run(DB));
    }

    /** Neo4j Browser shows no rows for several statements that are pasted at once. */
    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/getting-started.md"})
    void aNewcomersPageHasOneStatementInEachBlock(Path page) throws IOException {
        assertThat(Pattern.compile("(?s)```cypher(.*?)```")
                        .matcher(Files.readString(page))
                        .results())
                .isNotEmpty()
                .allSatisfy(block -> assertThat(block.group(1)).containsOnlyOnce(";"));
    }

    /** Reads the recipes' text, so it also covers those that need plugins which the harness lacks. */
    @Test
    void noTwoRecipesShareALayerALabelOrAType() throws IOException {
        Pattern name = Pattern.compile(
                "create\\(\\{name: '\\w+'|relationshipType: '\\w+'|(?<=[\\w(]):(?!SpannerLayer)[A-Z]\\w+");
        assertThat(Script.all()
                        .filter(recipe -> recipe.isRecipe())
                        .flatMap(recipe -> name.matcher(recipe.text())
                                .results()
                                .map(MatchResult::group)
                                .distinct()))
                .contains(":Mast", "relationshipType: 'LINK'", "create({name: 'mesh'")
                .doesNotHaveDuplicates();
    }
}
