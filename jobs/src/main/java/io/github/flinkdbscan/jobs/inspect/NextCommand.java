package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.option.Advice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The command to run after an inspection.
 *
 * @param title says what it is for, and what in it is only a first guess
 */
public record NextCommand(String title, List<String> words) {
    private static final List<String> WINDOWS =
            List.of("1s", "10s", "30s", "1m", "2m", "5m", "10m", "15m", "30m", "1h", "2h", "6h");

    /** Where no id reports twice, the window cuts the input into at most about this many. */
    private static final int WINDOWS_WITHOUT_IDS = 24;

    private static final Set<String> POSITION_FLAGS = Set.of("--lat", "--lon", "--position", "--coordinates");

    /** {@code given} has the options that the user gave, each with its values; an option that takes none has no values. */
    public static NextCommand after(
            Inspection inspection, String program, List<String> files, Map<String, List<String>> given) {
        Map<String, List<String>> options = new LinkedHashMap<>(given);
        options.remove("--json");
        List<Advice> advice = inspection.doubts().stream()
                .flatMap(doubt -> doubt.advice().stream().limit(1))
                .toList();
        advice.forEach(one -> follow(one, options));
        String advised = advice.isEmpty() ? "" : ", with the first advice for each doubt";
        if (!inspection.isReady()) {
            return of(
                    advice.isEmpty() ? "Next, add what the doubt asks for to" : "Next, look again" + advised,
                    List.of(program, "inspect"),
                    files,
                    options);
        }
        Optional<Duration> interval = inspection.intervals().quantile(0.9);
        options.putIfAbsent("--window", List.of(windowFor(inspection.ranges(), interval, files.isEmpty())));
        if (interval.isPresent() && !options.containsKey("--coordinates")) {
            options.put("--latest-per-id", List.of());
        }
        options.putIfAbsent("--min-points", List.of("5"));
        if (files.isEmpty()) {
            String guessed = options.containsKey("--eps") ? "" : " (--eps is only a start)";
            options.putIfAbsent("--eps", List.of(options.containsKey("--coordinates") ? "1" : "100m"));
            options.put(
                    "--output-topic",
                    List.of(options.getOrDefault("--input-topic", List.of("")).get(0) + "-clusters"));
            return of("Next, cluster it" + advised + guessed, List.of(program, "stream"), files, options);
        }
        if (!options.containsKey("--eps")) {
            return of("Next, find an eps" + advised, List.of(program, "tune"), files, options);
        }
        options.put("--output", List.of("clusters.jsonl"));
        options.put("--map", List.of("clusters.html"));
        return of("Next, cluster it" + advised, List.of(program, "replay"), files, options);
    }

    private static void follow(Advice advice, Map<String, List<String>> options) {
        if (advice.settings().stream()
                .anyMatch(setting -> POSITION_FLAGS.contains(setting.option().toString()))) {
            options.keySet().removeAll(POSITION_FLAGS);
        }
        for (Advice.Setting setting : advice.settings()) {
            String flag = setting.option().toString();
            options.put(
                    flag,
                    Stream.concat(
                                    setting.isExpression()
                                            ? options.getOrDefault(flag, List.of()).stream()
                                            : Stream.empty(),
                                    Stream.ofNullable(setting.value()))
                            .toList());
        }
    }

    /** The shortest in which nearly every id reports. */
    private static String windowFor(Ranges ranges, Optional<Duration> interval, boolean isTopic) {
        if (ranges.earliest == null || (ranges.earliest.equals(ranges.latest) && interval.isEmpty())) {
            return isTopic ? "1m" : "all";
        }
        Duration least =
                interval.orElse(Duration.between(ranges.earliest, ranges.latest).dividedBy(WINDOWS_WITHOUT_IDS));
        return WINDOWS.stream()
                .filter(window -> Duration.parse("PT" + window).compareTo(least) >= 0)
                .findFirst()
                .orElse("1d");
    }

    private static NextCommand of(
            String title, List<String> command, List<String> files, Map<String, List<String>> options) {
        List<String> words = new ArrayList<>(command);
        words.addAll(files);
        options.forEach((flag, values) -> {
            words.addAll(values.isEmpty() ? List.of(flag) : List.of());
            values.forEach(value -> words.addAll(List.of(flag, value)));
        });
        return new NextCommand(title, words);
    }
}
