package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.jobs.capture.CapturedTopic;
import io.github.flinkdbscan.jobs.capture.Manifest;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.ClusterSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** The flags of a replay that are only for a capture. */
final class CapturedFlags {
    static final Set<String> NAMES = Set.of("--max-delay", "--max-ahead", "--schema", "--message");

    @Mixin
    private DelayFlags delays;

    @Mixin
    private SchemaFileFlags schemas;

    /** Whether a replay's input is a capture, and not files. Throws {@link IllegalArgumentException} for wrong usage. */
    boolean isCapture(List<Path> inputs, CommandSpec command) {
        Path capture = inputs.stream().filter(Manifest::isCapture).findFirst().orElse(null);
        if (capture != null && inputs.size() > 1) {
            throw new IllegalArgumentException(capture + " is a capture, which replays alone");
        }
        for (String flag : capture == null ? NAMES : Set.<String>of()) {
            if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
                throw new IllegalArgumentException(flag + " is for a capture of a topic, and the input is files");
            }
        }
        schemas.requireSound();
        return capture != null;
    }

    CapturedTopic open(Path capture, InputOptions options, ClusterSpec spec, CommandSpec command) throws IOException {
        TimeRules rules =
                Usage.check(command, () -> delays.rules(spec, Long.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE));
        return CapturedTopic.open(capture, options, registry -> schemas.format(options, registry), rules, Usage::note);
    }
}
