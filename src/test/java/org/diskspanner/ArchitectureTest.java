package org.diskspanner;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClass.Predicates;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("quick")
class ArchitectureTest {
    private static final JavaClasses PLUGIN = new ClassFileImporter().importPath("target/classes");

    /** Each may use only those before it. */
    private static final List<String> ORDER = List.of(
            "work",
            "geometry",
            "config",
            "query",
            "picture",
            "spanner",
            "connectivity",
            "paper",
            "layer",
            "neo4j",
            "procedures");

    @Test
    void packagesKeepTheirOrder() {
        for (int i = 1; i < ORDER.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(ORDER.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(ORDER.subList(i, ORDER.size())))
                    .check(PLUGIN);
        }
        noClasses().should().resideOutsideOfPackages(packages(ORDER)).check(PLUGIN);
        slices().matching("org.diskspanner.(**)").should().beFreeOfCycles().check(PLUGIN);
    }

    @Test
    void onlyTheLastTwoKnowNeo4j() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(List.of("neo4j", "procedures")))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.neo4j..")
                .check(PLUGIN);
    }

    @Test
    void neo4jsInternalsStayInOnePlace() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.diskspanner.neo4j.kernel")
                .and()
                .haveNameNotMatching(".*SpannerExtension.*")
                .should()
                .dependOnClassesThat(Predicates.resideInAPackage("org.neo4j..")
                        .and(DescribedPredicate.not(
                                Predicates.resideInAnyPackage("org.neo4j.graphdb..", "org.neo4j.procedure"))))
                .check(PLUGIN);
    }

    /** Nested classes count too, so that a name in a comment or a stack trace means one class. */
    @Test
    void noTwoClassesShareASimpleName() {
        List<String> names = PLUGIN.stream()
                .filter(type -> !type.isAnonymousClass())
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.isEmpty() && !name.equals("package-info"))
                .toList();
        assertThat(names).isNotEmpty().doesNotHaveDuplicates();
    }

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "org.diskspanner." + name + "..").toArray(String[]::new);
    }
}
