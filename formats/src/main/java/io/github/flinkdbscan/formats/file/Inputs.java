package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.row.OtherKind;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files that a command was given, with those in its folders and archives. Standard input and pipes are copied first, to be read twice. */
public final class Inputs {
    private final Path scratch;
    private final Consumer<String> notes;
    private final List<Source> sources = new ArrayList<>();
    private final Set<Path> seen = new LinkedHashSet<>();
    private boolean hasStandardInput;

    public Inputs(List<Path> arguments, Path scratch, Consumer<String> notes) throws IOException {
        this.scratch = scratch;
        this.notes = notes;
        for (Path argument : arguments) {
            if (argument.toString().equals("-")) {
                if (hasStandardInput) {
                    throw twice("standard input");
                }
                hasStandardInput = true;
                add(new Source("standard input", copy(System.in, scratch), null));
            } else if (Files.isDirectory(argument)) {
                addFolder(argument);
            } else if (Files.isRegularFile(argument)) {
                add(new Source(argument.toString(), argument, null));
            } else {
                Path copy;
                try (InputStream pipe = Files.newInputStream(argument)) {
                    copy = copy(pipe, scratch);
                } catch (IOException e) {
                    throw new UnreadableFile(argument.toString(), e);
                }
                add(new Source(argument.toString(), copy, null));
            }
        }
    }

    public Collection<Path> paths() {
        return seen;
    }

    /** At least one file, all with points of the same space. */
    public List<InputFile> inspect(InputOptions options) throws IOException {
        List<TimeSurvey> surveys = new ArrayList<>();
        Map<Source, UnreadableFile> leftOut = new LinkedHashMap<>();
        Set<String> told = new HashSet<>();
        for (Source source : sources) {
            try {
                InputFile file = new Inspection(source, options, notes).run();
                if (file != null) {
                    surveys.add(new TimeSurvey(file));
                    // A folder may hold thousands that are all alike.
                    String description = Inspection.describe(file);
                    if (told.add(description) || source.folders() == null) {
                        notes.accept(source.name() + ": " + description);
                    }
                }
            } catch (UnreadableFile e) {
                if (source.folders() == null || !e.isOfAnotherKind()) {
                    throw e;
                }
                leftOut.put(source, e);
            }
        }
        if (surveys.isEmpty() && !leftOut.isEmpty()) {
            throw Collections.max(
                            leftOut.entrySet(),
                            Comparator.comparingLong(
                                    file -> file.getKey().path().toFile().length()))
                    .getValue();
        }
        leftOut.forEach((source, why) -> notes.accept("warning: left out " + why.getMessage()));
        List<WrittenTime.Order> orders = surveys.stream()
                .flatMap(survey -> survey.order().stream())
                .distinct()
                .toList();
        List<InputFile> files = new ArrayList<>();
        for (TimeSurvey survey : surveys) {
            InputFile file = survey.settle(orders.size() == 1 ? orders.get(0) : null, notes);
            files.add(file);
            if (!file.plan().space().equals(files.get(0).plan().space())) {
                throw new UnreadableFile(
                        file.name(),
                        "its points are " + file.plan().space() + ", and those of "
                                + files.get(0).name() + " "
                                + files.get(0).plan().space());
            }
        }
        if (files.isEmpty()) {
            throw new IOException("the input has no records");
        }
        return files;
    }

    /** Hidden files, and markers such as _SUCCESS and __MACOSX. */
    static boolean isHidden(String relativePath) {
        return relativePath.matches("(?s)(.*[/\\\\])?(\\.(?!\\.?[/\\\\])|_(?![^/\\\\]*=)).*");
    }

    private void addFolder(Path folder) throws IOException {
        try (Stream<Path> tree = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            for (Path found : tree.sorted().toList()) {
                Path below = folder.relativize(found);
                if (below.endsWith("__MACOSX")) {
                    notes.accept(found + ": left out, as it holds only macOS's notes on the files");
                } else if (Files.isRegularFile(found) && !isHidden(below.toString())) {
                    add(new Source(
                            found.toString(),
                            found,
                            IntStream.range(0, below.getNameCount() - 1)
                                    .mapToObj(level -> below.getName(level).toString())
                                    .toList()));
                }
            }
        }
    }

    private void add(Source source) throws IOException {
        if (!seen.add(source.path().toRealPath())) {
            throw twice(source.name());
        }
        try {
            sources.addAll(
                    Archive.isZip(source.path())
                            ? new Archive(source.path(), scratch).unpack(source, 1, notes)
                            : List.of(source));
        } catch (IOException e) {
            if (source.folders() == null || !(e instanceof OtherKind)) {
                throw new UnreadableFile(source.name(), e);
            }
            notes.accept(source.name() + ": left out, as " + e.getMessage());
        }
    }

    private static UnreadableFile twice(String name) {
        return new UnreadableFile(name, "it is given twice, which would count every point twice");
    }

    private static Path copy(InputStream from, Path scratch) throws IOException {
        Path copy = Files.createTempFile(scratch, "input", "");
        Files.copy(from, copy, StandardCopyOption.REPLACE_EXISTING);
        return copy;
    }
}
