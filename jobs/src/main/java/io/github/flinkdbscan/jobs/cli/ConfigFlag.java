package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.option.NearMisses;
import io.github.flinkdbscan.jobs.capture.Manifest;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Stack;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** {@code --config}: puts a file's settings among a command's arguments before they are parsed, and then those of a capture. The earlier win. */
public final class ConfigFlag implements CommandLine.IParameterPreprocessor {
    /** Listed, since the job jar lacks that command. A test holds the list to it. */
    static final Set<String> REPLAYS_OWN = Set.of(
            "--output",
            "--rejects",
            "--summaries",
            "--alerts",
            "--totals",
            "--map",
            "--map-tiles",
            "--encoding",
            "--flat",
            "--expect",
            "--update");

    private static final String NAME = "--config";

    @Option(
            names = NAME,
            paramLabel = "FILE",
            description =
                    "Settings for stream, capture and replay alike, a line each, such as 'window = 5m'. Flags win over them.")
    @Nullable
    Path file;

    @Override
    @SuppressWarnings("JdkObsolete") // picocli's interface
    public boolean preprocess(
            Stack<String> arguments,
            CommandSpec command,
            CommandLine.Model.@Nullable ArgSpec unused,
            Map<String, Object> notes) {
        List<String> typed = new ArrayList<>(arguments);
        Collections.reverse(typed);
        typed = typed.subList(0, typed.contains("--") ? typed.indexOf("--") : typed.size());
        Optional<Path> capture = command.name().equals("replay") ? captureIn(typed, command) : Optional.empty();
        Set<String> given = typed.stream().map(ConfigFlag::flagOf).collect(Collectors.toCollection(HashSet::new));
        if (command.name().equals("replay")) {
            given.addAll(capture.isEmpty() ? CapturedFlags.NAMES : Set.of());
        } else {
            given.addAll(REPLAYS_OWN);
        }
        String config = locationIn(typed);
        if (config != null) {
            add(Path.of(config), () -> ConfigFile.read(Path.of(config)), command, given, arguments);
        }
        capture.ifPresent(folder -> add(
                folder.resolve(Manifest.SETTINGS),
                () -> SavedSettings.read(folder, command),
                command,
                given,
                arguments));
        return false;
    }

    /** Puts a file's settings before the arguments, unless their flags are given already. */
    @SuppressWarnings("JdkObsolete") // picocli's interface
    private static void add(
            Path file,
            Supplier<List<ConfigFile.Setting>> settings,
            CommandSpec command,
            Set<String> given,
            Stack<String> arguments) {
        List<String> added = new ArrayList<>();
        try {
            settings.get()
                    .forEach(setting ->
                            argumentFor(setting, command, given, file).ifPresent(added::add));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), file + ": " + e.getMessage(), e);
        }
        Collections.reverse(added);
        added.forEach(arguments::push);
        added.stream().map(ConfigFlag::flagOf).forEach(given::add);
    }

    private static String flagOf(String argument) {
        return argument.replaceFirst("(?s)=.*", "");
    }

    /** Among the words that are no option's value. */
    private static Optional<Path> captureIn(List<String> typed, CommandSpec command) {
        return IntStream.range(0, typed.size())
                .filter(i -> i == 0
                        || !command.optionsMap().containsKey(typed.get(i - 1))
                        || command.findOption(typed.get(i - 1)).arity().max() == 0)
                .mapToObj(typed::get)
                .filter(word -> new File(word).isDirectory())
                .map(Path::of)
                .filter(Manifest::isCapture)
                .findFirst();
    }

    private static @Nullable String locationIn(List<String> typed) {
        for (int i = 0; i < typed.size(); i++) {
            if (typed.get(i).startsWith(NAME + "=")) {
                return typed.get(i).substring(NAME.length() + 1);
            }
            if (typed.get(i).equals(NAME) && i + 1 < typed.size()) {
                return typed.get(i + 1);
            }
        }
        return null;
    }

    /** Empty for a setting that is overridden, or is another command's. */
    private static Optional<String> argumentFor(
            ConfigFile.Setting setting, CommandSpec command, Set<String> given, Path file) {
        String flag = "--" + setting.name();
        String value = setting.value();
        // A cluster's checkpoints and size are nothing to a replay, and change no answer.
        boolean replaying = command.name().equals("replay");
        if (setting.isForFlink() && value != null) {
            return replaying ? Optional.empty() : Optional.of("-D" + setting.name() + "=" + value);
        }
        CommandLine.Model.OptionSpec option = command.optionsMap().get(flag);
        if (Set.of(NAME, "--help", "--verbose", "--update").contains(flag)) {
            throw setting.wrong(flag + " is only for the command line");
        }
        if (option == null) {
            requireKnown(setting, flag);
        }
        // What the command line accepts for one start comes on top of what the job always accepts.
        if (option == null
                || (given.contains(flag) && !flag.equals("--accept"))
                || (replaying && flag.equals("--parallelism"))) {
            return Optional.empty();
        }
        if (option.arity().max() == 0) {
            if (value != null && !value.matches("true|false")) {
                throw setting.wrong(setting.name() + " is true or false");
            }
            return Optional.of(flag + "=" + !"false".equals(value));
        }
        if (value == null || value.isEmpty()) {
            throw setting.wrong(setting.name() + " has no value");
        }
        return Optional.of(flag + "=" + (namesFile(option) && !value.equals("-") ? file.resolveSibling(value) : value));
    }

    static boolean namesFile(CommandLine.Model.OptionSpec option) {
        return option.auxiliaryTypes()[0] == Path.class;
    }

    private static void requireKnown(ConfigFile.Setting setting, String flag) {
        Set<String> known = new TreeSet<>(REPLAYS_OWN);

        known.addAll(
                CommandSpec.forAnnotatedObject(new StreamCommand()).optionsMap().keySet());
        if (!known.contains(flag)) {
            String near = NearMisses.of(flag, known).stream()
                    .map(name -> name.substring(2))
                    .collect(Collectors.joining(" or "));
            throw setting.wrong(
                    "there is no setting '" + setting.name() + "'" + (near.isEmpty() ? "" : "; is it " + near + "?"));
        }
    }
}
