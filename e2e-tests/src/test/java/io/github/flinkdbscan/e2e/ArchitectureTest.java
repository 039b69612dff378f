package io.github.flinkdbscan.e2e;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.jobs.Main;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.operator.Dbscan;
import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** The boundaries between the modules, which only this module can see all of. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("-tests.jar") && !location.contains("test-classes"))
            .importPackages("io.github.flinkdbscan");

    @Test
    void engineKnowsNoFlinkKafkaOrJson() {
        noClasses()
                .that()
                .resideInAPackage("..flinkdbscan.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache..", "com.fasterxml..", "..flinkdbscan.(operator|sql|formats|kafka|jobs)..")
                .check(PRODUCT);
    }

    @Test
    void operatorKnowsNoKafkaOrJson() {
        noClasses()
                .that()
                .resideInAPackage("..flinkdbscan.operator..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..kafka..", "..jackson..", "..flinkdbscan.(formats|jobs)..", "..engine.internal.opencl..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheKernelsHostCallsNativeCode() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..engine.internal.opencl..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.sun.jna..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheOperatorSeesInsideTheEngineAndNobodyInsideTheOperator() {
        forbid("..flinkdbscan.(sql|formats|kafka|jobs)..", "..flinkdbscan..internal..");
    }

    @Test
    void formatsKnowNoFlinkKafkaOrOperator() {
        forbid(
                "..flinkdbscan.formats..",
                "org.apache.flink..",
                "org.apache.kafka..",
                "..flinkdbscan.(operator|sql|kafka|jobs)..");
    }

    @Test
    void formatsHoldNoFlagName() throws IOException {
        Pattern flag = Pattern.compile("\"[^\"]*--|code --");
        try (Stream<Path> files = Files.walk(Path.of("../formats/src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .hasSizeGreaterThan(50)
                    .allSatisfy(file -> assertThat(Files.readAllLines(file))
                            .as(file.toString())
                            .noneMatch(flag.asPredicate()));
        }
    }

    @Test
    void everyOptionThatFormatsNameIsAFlag() {
        Set<String> flags = new HashSet<>();
        new CommandLine(Main.class)
                .getSubcommands()
                .values()
                .forEach(command ->
                        flags.addAll(command.getCommandSpec().optionsMap().keySet()));
        assertThat(ReadOption.values()).allSatisfy(option -> assertThat(flags).contains(option.toString()));
    }

    @Test
    void kafkaKnowsNoCommandAndOfTheOperatorOnlyItsWindows() {
        forbid("..flinkdbscan.kafka..", "..flinkdbscan.jobs..", "picocli..");
        noClasses()
                .that()
                .resideInAPackage("..flinkdbscan.kafka..")
                .should()
                .dependOnClassesThat(
                        resideInAPackage("..flinkdbscan.operator..").and(not(equivalentTo(Windows.class))))
                .check(PRODUCT);
    }

    /** So that the simulations can test them. */
    @Test
    void decisionsKnowNoFlinkKafkaThreadOrClock() {
        noClasses()
                .that()
                .resideInAnyPackage("..flinkdbscan.kafka.time", "..flinkdbscan.kafka.sink.recovery")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache..",
                        "org.slf4j..",
                        "java.util.concurrent..",
                        "..flinkdbscan.formats..",
                        "..kafka.(source|sink|compat)")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, System.class, Clock.class, KafkaAccess.class, Topics.class)
                .orShould()
                .callMethod(Instant.class, "now")
                .check(PRODUCT);
    }

    /** The operator is left to its own tests, which run on five Flinks: it is built on Flink's operator classes throughout. */
    @Test
    void onlyCompatUsesWhatFlinkDoesNotPromiseOrReflection() {
        DescribedPredicate<JavaClass> unpromised =
                DescribedPredicate.describe("Flink does not mark as public", type -> {
                    JavaClass outer = type.getBaseComponentType();
                    while (outer.getEnclosingClass().isPresent() && !isPromised(outer)) {
                        outer = outer.getEnclosingClass().get();
                    }
                    return outer.getName().startsWith("org.apache.flink.") && !isPromised(outer);
                });
        noClasses()
                .that()
                .resideInAPackage("..flinkdbscan.(kafka|jobs)..")
                .and()
                .resideOutsideOfPackage("..compat")
                .should()
                .dependOnClassesThat(unpromised.or(resideInAPackage("java.lang.reflect")))
                .check(PRODUCT);
        assertThat(noClasses()
                        .that()
                        .resideInAPackage("..kafka.compat")
                        .should()
                        .dependOnClassesThat(unpromised)
                        .evaluate(PRODUCT)
                        .getFailureReport()
                        .toString())
                .as("the rule knows such a class when it sees one")
                .contains("KafkaCommittable");
    }

    private static boolean isPromised(JavaClass type) {
        return type.isAnnotatedWith("org.apache.flink.annotation.Public")
                || type.isAnnotatedWith("org.apache.flink.annotation.PublicEvolving");
    }

    @Test
    void mapsAreARoomOfTheirOwn() {
        noClasses()
                .that()
                .resideInAPackage("..jobs.map..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.apache.flink..", "..flinkdbscan.(operator|jobs)..")
                        .and(not(resideInAnyPackage("..jobs.(map|spool).."))))
                .check(PRODUCT);
        noClasses()
                .that()
                .resideOutsideOfPackage("..jobs.(map|cli|replay|demo)..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..jobs.map..")
                .check(PRODUCT);
    }

    /**
     * An API package has two layers: its values, which the insides return, and its one entry class, which calls the insides.
     * So each entry class is a slice of its own, and nothing that it uses may use it.
     */
    @Test
    void packagesFormNoCycle() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        String outer = type.getName().replaceFirst("\\$.*", "");
                        boolean entry =
                                outer.equals(Dbscan.class.getName()) || outer.equals(DbscanEngine.class.getName());
                        return outer.startsWith("io.github.flinkdbscan.")
                                ? SliceIdentifier.of(entry ? outer : type.getPackageName())
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "packages and entry classes";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    private static void forbid(String users, String... used) {
        noClasses()
                .that()
                .resideInAPackage(users)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(PRODUCT);
    }

    /** A class that joins this list is promised for good. */
    @Test
    void publicSurfaceIsTheListedOne() {
        classes()
                .that()
                .resideInAnyPackage(
                        "..flinkdbscan.engine", "..engine.tools", "..flinkdbscan.operator", "..operator.testing")
                .and()
                .arePublic()
                .and()
                .areTopLevelClasses()
                .should()
                .haveNameMatching(
                        ".*\\.(Algorithm|Clustering|DbscanEngine|DbscanParameters|EngineException|EngineKind|EngineOptions|Points|Role|Space|DeviceCheck|KDistances"
                                + "|Assignment|ClusteredStream|ClusterSummary|Dbscan|Rejection|Track|TrackEnd|Tracking|WindowReport|WindowReplay|ClusterSpec|ClusterOption|Windows|Total"
                                + "|Condition|Within|Alert|Area|WindowTotals|OutputDiff|TrackedAssignment)")
                .check(PRODUCT);
    }

    @Test
    void publicSurfaceNamesNothingInternal() {
        List<JavaCodeUnit> surface = PRODUCT.stream()
                .filter(type ->
                        type.getPackageName().matches(".*\\.(engine|engine\\.tools|operator|operator\\.testing)"))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
                .toList();
        assertThat(surface)
                .isNotEmpty()
                .allSatisfy(unit -> assertThat(unit.getAllInvolvedRawTypes())
                        .as(unit.getFullName())
                        .noneMatch(type -> type.getPackageName().contains(".internal")));
    }

    @Test
    void jobJarHoldsNeitherFlinkNorTheBrokerNorFileFormats() throws IOException {
        try (JarFile jar =
                new JarFile(Path.of("../jobs/target/flink-dbscan-job.jar").toFile())) {
            assertThat(jar.stream().map(entry -> entry.getName()).toList())
                    .contains("com/sun/jna/Native.class", "io/github/flinkdbscan/shaded/avro/Schema.class")
                    .noneMatch(name ->
                            name.matches("(com/fasterxml|com/google/(protobuf|common)|org/apache/avro)/.*class"))
                    .noneMatch(
                            name -> name.matches(
                                    "(.*/(parquet|hadoop|gpx|nmea|avrofile|avro/file|formats/file)|kafka/server|scala|org/slf4j|org/apache/flink/(runtime|streaming/api|core))/.*class"));
        }
    }
}
