package io.github.flinkdbscan.jobs.file;

import io.github.flinkdbscan.jobs.decode.InputOptions;
import io.github.flinkdbscan.jobs.decode.WrittenTime;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that a command was given, inspected. Standard input and pipes are copied first, to be read twice. */
public final class Inputs {
    private static final Pattern DATA_FILE =
            Pattern.compile("(?i).*\\.(csv|tsv|tab|txt|dat|json|jsonl|ndjson|geojson|geojsonl|geojsons)(\\.gz)?");

    private final Map<String, Path> paths = new LinkedHashMap<>();

    private final Set<Path> seen = new HashSet<>();

    public Inputs(List<Path> arguments, Path scratch, Consumer<String> notes) throws IOException {
        for (Path argument : arguments) {
            if (argument.toString().equals("-")) {
                add("standard input", copy(System.in, scratch));
            } else if (Files.isDirectory(argument)) {
                addFolder(argument, notes);
            } else if (Files.isRegularFile(argument)) {
                add(argument.toString(), argument);
            } else {
                try (InputStream pipe = Files.newInputStream(argument)) {
                    add(argument.toString(), copy(pipe, scratch));
                } catch (IOException e) {
                    throw new UnreadableFile(argument.toString(), e);
                }
            }
        }
    }

    public Collection<Path> paths() {
        return paths.values();
    }

    /** At least one file, all with points of the same space. */
    public List<InputFile> inspect(InputOptions options, Consumer<String> notes) throws IOException {
        List<TimeSurvey> surveys = new ArrayList<>();
        for (Map.Entry<String, Path> path : paths.entrySet()) {
            InputFile file = new Inspection(path.getKey(), path.getValue(), options, notes).run();
            if (file != null) {
                surveys.add(new TimeSurvey(file));
            }
        }
        List<WrittenTime.Order> orders = surveys.stream()
                .flatMap(survey -> survey.order().stream())
                .distinct()
                .toList();
        List<InputFile> files = new ArrayList<>();
        for (TimeSurvey survey : surveys) {
            InputFile file = survey.settle(orders.size() == 1 ? orders.get(0) : null, notes);
            files.add(file);
            if (!file.decoding().space().equals(files.get(0).decoding().space())) {
                throw new UnreadableFile(
                        file.name(),
                        "its points are " + file.decoding().space() + ", and those of "
                                + files.get(0).name() + " "
                                + files.get(0).decoding().space());
            }
        }
        if (files.isEmpty()) {
            throw new IOException("the input has no records");
        }
        return files;
    }

    private void addFolder(Path folder, Consumer<String> notes) throws IOException {
        try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            for (Path found : tree.filter(Files::isRegularFile).sorted().toList()) {
                // Hidden files, and markers such as _SUCCESS.
                if (folder.relativize(found).toString().matches("(.*[/\\\\])?[._].*")) {
                    continue;
                }
                if (DATA_FILE.matcher(found.toString()).matches()) {
                    add(found.toString(), found);
                } else {
                    notes.accept(found + ": left out, as its name is not that of a table or of JSON");
                }
            }
        }
    }

    private void add(String name, Path path) throws IOException {
        if (!seen.add(path.toRealPath()) || paths.put(name, path) != null) {
            throw new UnreadableFile(name, "it is given twice, which would count every point twice");
        }
    }

    private static Path copy(InputStream from, Path scratch) throws IOException {
        Path copy = Files.createTempFile(scratch, "input", "");
        Files.copy(from, copy, StandardCopyOption.REPLACE_EXISTING);
        return copy;
    }
}
