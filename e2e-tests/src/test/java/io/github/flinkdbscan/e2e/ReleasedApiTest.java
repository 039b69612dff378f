package io.github.flinkdbscan.e2e;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.flinkdbscan.engine.testing.Released;
import io.github.flinkdbscan.jobs.Main;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Every class, member and flag that a release offered is still there. */
class ReleasedApiTest {
    @Test
    void everyReleasedClassMemberAndFlagIsStillThere() throws IOException {
        Released.assertStillThere("api", surface());
    }

    static Set<String> surface() {
        Set<String> lines = new TreeSet<>();
        new ClassFileImporter()
                        .withImportOption(
                                location -> !location.contains("-tests.jar") && !location.contains("test-classes"))
                        .importPackages("io.github.flinkdbscan")
                        .stream()
                        .filter(type -> type.getPackageName()
                                .matches(".*\\.(engine|engine\\.tools|operator|operator\\.testing)"))
                        .map(JavaClass::reflect)
                        .filter(ReleasedApiTest::isVisible)
                        .forEach(type -> describe(type, lines));
        new CommandLine(Main.class)
                .getSubcommands()
                .forEach((name, command) -> command.getCommandSpec()
                        .options()
                        .forEach(option -> Arrays.stream(option.names())
                                .forEach(flag -> lines.add("flag " + name + " " + flag + " takes " + option.arity()
                                        + (option.required() ? ", required" : "")))));
        return lines;
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    /** An interface's abstract methods stand together, since one more would break a program that implements it. */
    private static void describe(Class<?> type, Set<String> lines) {
        lines.add(type.toGenericString()
                + (type.isInterface()
                        ? Arrays.stream(type.getMethods())
                                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                                .map(Member::getName)
                                .sorted()
                                .toList()
                        : ""));
        Arrays.stream(type.getInterfaces()).forEach(parent -> lines.add(type.getName() + " is a " + parent.getName()));
        Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Arrays::stream)
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .forEach(member -> lines.add(member.toString()));
    }
}
