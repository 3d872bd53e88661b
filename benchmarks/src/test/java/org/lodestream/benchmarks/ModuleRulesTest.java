package org.lodestream.benchmarks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. They are checked here, where every module is on the class path. */
class ModuleRulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.lodestream");

    private static DescribedPredicate<JavaClass> in(String modules) {
        Pattern place = Pattern.compile(".*/(lodestream-)?(" + modules.replace(' ', '|') + ")/(target|[\\d.]+)/.*");
        return DescribedPredicate.describe(
                "are in " + modules,
                type -> type.getBaseComponentType()
                        .getSource()
                        .filter(source ->
                                place.matcher(source.getUri().toString()).matches())
                        .isPresent());
    }

    @ParameterizedTest
    @CsvSource({
        "schemas, schemas",
        "site, schemas",
        "maps, schemas site",
        "estimation, schemas site maps",
        "connectors, schemas site",
        "simulator, schemas site maps",
        "jobs, schemas site maps estimation connectors",
        "setup, schemas site maps estimation connectors",
        "analytics, schemas site maps connectors",
        "cli, schemas site maps estimation connectors jobs setup analytics simulator"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        noClasses()
                .that(in(module))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("org.lodestream..")
                        .and(DescribedPredicate.not(in(module + " " + allowed))))
                .check(CLASSES);
    }

    @Test
    void estimationKnowsNoFlinkKafkaOrIo() {
        noClasses()
                .that(in("estimation"))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                "org.apache.flink..", "org.apache.kafka..", "java.io..", "java.nio..", "java.net..")
                        // A sensor's settings travel with the job, and the mark that allows it does no I/O.
                        .and(DescribedPredicate.not(JavaClass.Predicates.equivalentTo(java.io.Serializable.class))))
                .check(CLASSES);
    }

    @Test
    void noClockOrChanceEntersAResult() {
        noClasses()
                .that(in("estimation"))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.time..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(java.util.random.RandomGenerator.class)
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Math.class, "random")
                .check(CLASSES);
    }

    @Test
    void packagesFormNoCycle() {
        SlicesRuleDefinition.slices()
                .matching("org.lodestream.(**)")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }
}
