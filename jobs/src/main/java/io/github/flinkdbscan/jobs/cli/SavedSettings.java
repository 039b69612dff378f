package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.capture.Manifest;
import io.github.flinkdbscan.kafka.time.DelaySteps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The flags that bear on a job's answer, as a capture holds them: in a {@link ConfigFile}, with copies of the files that they name. */
final class SavedSettings {
    /** Flink's settings may hold secrets. */
    private static final Set<String> LEFT_OUT = Set.of("-D", "--parallelism");

    private SavedSettings() {}

    /** The flags that a capture saves. */
    private static Set<String> flags() {
        Set<String> saved = new HashSet<>(CapturedFlags.NAMES);
        Stream.of(new ClusterFlags(), new InputFlags(), new SourceFlag())
                .forEach(flags -> saved.addAll(
                        CommandSpec.forAnnotatedObject(flags).optionsMap().keySet()));
        saved.removeAll(LEFT_OUT);
        return saved;
    }

    /**
     * Reads a capture's settings. A capture may come from someone else, so a setting that {@link #write} would not have saved, or that
     * names a file outside the capture, is an {@link IllegalArgumentException}.
     */
    static List<ConfigFile.Setting> read(Path capture, CommandSpec replay) {
        List<ConfigFile.Setting> settings = ConfigFile.read(capture.resolve(Manifest.SETTINGS));
        Set<String> saved = flags();
        for (ConfigFile.Setting setting : settings) {
            String flag = "--" + setting.name();
            if (!saved.contains(flag)) {
                throw setting.wrong(
                        "a capture can't set '" + setting.name()
                                + "', as 'capture' does not save it; remove the line, and give it on the command line if you want it");
            }
            if (ConfigFlag.namesFile(replay.findOption(flag))
                    && !isInside(capture, Objects.toString(setting.value(), ""))) {
                throw setting.wrong(setting.name() + " names no file inside the capture");
            }
        }
        return settings;
    }

    /** Links are followed, since one could lead anywhere. */
    private static boolean isInside(Path capture, String name) {
        try {
            return capture.resolve(name).toRealPath().startsWith(capture.toRealPath());
        } catch (IOException e) {
            return false;
        }
    }

    /** {@code delayMillis} is the job's --max-delay, which is saved also where it was not given. */
    static void write(CommandSpec command, long delayMillis, List<String> acceptedRules, Path folder)
            throws IOException {
        Set<String> saved = flags();
        saved.removeAll(Set.of("--max-delay", "--accept"));
        StringBuilder text = new StringBuilder("# The job's settings. Flags on the command line win over them.\n");
        for (CommandLine.Model.OptionSpec option : command.options()) {
            String name = option.longestName().substring(2);
            if (!saved.contains(option.longestName())
                    || !command.commandLine().getParseResult().hasMatchedOption(option)) {
                continue;
            }
            if (option.arity().max() == 0) {
                text.append(ConfigFile.lineOf(name, String.valueOf(option.<Boolean>getValue())));
                continue;
            }
            for (String value : option.originalStringValues()) {
                text.append(ConfigFile.lineOf(
                        name,
                        ConfigFlag.namesFile(option) ? copied(Path.of(value), name, folder) : usable(name, value)));
            }
        }
        acceptedRules.forEach(rule -> text.append(ConfigFile.lineOf("accept", rule)));
        text.append(ConfigFile.lineOf("max-delay", DelaySteps.text(delayMillis)));
        Files.writeString(folder.resolve(Manifest.SETTINGS), text);
    }

    /** A test wants the assignments, even of a job that writes none. */
    private static String usable(String name, String value) {
        return name.equals("emit") && value.equalsIgnoreCase("none") ? "newest" : value;
    }

    private static String copied(Path file, String setting, Path folder) throws IOException {
        String name = "files/" + setting + "-" + file.getFileName();
        for (int twin = 2; Files.exists(folder.resolve(name)); twin++) {
            name = "files/" + setting + "-" + twin + "-" + file.getFileName();
        }
        Files.createDirectories(folder.resolve("files"));
        Files.copy(file, folder.resolve(name));
        return name;
    }
}
