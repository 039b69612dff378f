package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.output.WriteFailure;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.row.OtherKind;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.formats.value.WrittenTime;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The files that a command was given, with those in its folders and archives. Standard input and pipes are copied first, to be read twice. */
public final class Inputs {
    private final Path scratch;
    private final Consumer<String> notes;
    private final List<Source> sources = new ArrayList<>();
    private final Set<Path> seen = new LinkedHashSet<>();
    private final LeftOut unread = new LeftOut();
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
                } catch (WriteFailure e) {
                    throw e;
                } catch (IOException e) {
                    throw new UnreadableFile(argument.toString(), e);
                }
                add(new Source(argument.toString(), copy, null));
            }
        }
        leaveOutOwnOutput();
        unread.tell(notes);
    }

    /** Unless there is nothing else: then it is what the user wants clustered. */
    private void leaveOutOwnOutput() throws IOException {
        List<Source> own = sources.stream()
                .filter(source -> source.folders() != null
                        && (OwnOutput.is(source) || source.path().toFile().length() == 0))
                .toList();
        if (own.size() == sources.size()) {
            return;
        }
        for (Source source : own) {
            unread.add(
                    source.name(),
                    source.path().toFile().length() == 0
                            ? "there is nothing to read there"
                            : "that is output of flink-dbscan, whose points would count twice");
            seen.remove(source.path().toRealPath());
        }
        sources.removeAll(new HashSet<>(own));
    }

    public Collection<Path> paths() {
        return seen;
    }

    /** At least one file, all with points of the same space. */
    public List<InputFile> survey(InputOptions options) throws IOException {
        List<TimeSurvey> surveys = new ArrayList<>();
        Map<Source, UnreadableFile> leftOut = new LinkedHashMap<>();
        Set<String> told = new HashSet<>();
        for (Source source : sources) {
            try {
                InputFile file = new FileSurvey(source, options, notes).run();
                if (file != null) {
                    surveys.add(new TimeSurvey(file));
                    // A folder may hold thousands that are all alike.
                    String description = FileSurvey.describe(file);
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
        if (options.checks().raises(Rule.LEFT_OUT) && !surveys.isEmpty()) {
            requireNoPositionsIn(leftOut, surveys.get(0).file(), options);
        }
        leftOut.forEach((source, why) -> notes.accept("Left out " + why.getMessage()));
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
        if (sources.size() > 1 || sources.get(0).folders() != null) {
            notes.accept("Reading " + files.size() + (files.size() == 1 ? " file." : " files."));
        }
        return withOneKindOfTime(files);
    }

    private void requireNoPositionsIn(Map<Source, UnreadableFile> leftOut, InputFile read, InputOptions options)
            throws IOException {
        List<Reading> others = leftOut.isEmpty() ? List.of() : read.head(1);
        Stream<String> unreadable = leftOut.entrySet().stream()
                .filter(file -> new FileSurvey(file.getKey(), options, note -> {}).seemsToHoldPositions(others))
                .map(file -> file.getValue().getMessage());
        Ambiguous.raise(Stream.concat(unreadable, unread.ofData())
                .limit(1)
                .map(file -> Doubt.of(
                        Rule.LEFT_OUT,
                        "a file that may hold positions would be left out: " + file
                                + ". Make it like the others, or move it away"))
                .toList());
    }

    /** Where one file's times have offsets, those of another that have none are as doubtful as they would be in the same file. */
    private static List<InputFile> withOneKindOfTime(List<InputFile> files) {
        boolean zoned = files.stream()
                .anyMatch(file -> Boolean.TRUE.equals(
                        Objects.requireNonNull(file.plan().found()).zoned()));
        return !zoned
                ? files
                : files.stream()
                        .map(file -> file.with(file.plan()
                                .with(
                                        file.plan().fields(),
                                        Objects.requireNonNull(file.plan().found())
                                                .amongZonedTimes())))
                        .toList();
    }

    /** The first file that has a known format, with no choice of fields, to show what an input holds that can't be surveyed. */
    public InputFile first(InputOptions options) throws IOException {
        IOException failure = new IOException("the input has no records");
        for (Source source : sources) {
            try {
                return new FileSurvey(source, options, note -> {}).recognised();
            } catch (IOException e) {
                failure = new UnreadableFile(source.name(), e);
            }
        }
        throw failure;
    }

    private void addFolder(Path folder) throws IOException {
        for (Path found : FolderWalk.filesIn(folder, unread)) {
            List<String> steps = FolderWalk.steps(folder, found);
            add(new Source(found.toString(), found, steps.subList(0, steps.size() - 1)));
        }
    }

    private void add(Source source) throws IOException {
        if (!seen.add(source.path().toRealPath())) {
            throw twice(source.name());
        }
        try {
            sources.addAll(
                    Archive.isZip(source.path())
                            ? new Archive(source.path(), scratch).unpack(source, 1, unread)
                            : List.of(source));
        } catch (WriteFailure e) {
            throw e;
        } catch (IOException e) {
            if (source.folders() == null || !(e instanceof OtherKind)) {
                throw new UnreadableFile(source.name(), e);
            }
            unread.addOtherKind(source.name(), String.valueOf(e.getMessage()));
        }
    }

    private static UnreadableFile twice(String name) {
        return new UnreadableFile(name, "it is given twice, which would count every point twice");
    }

    private static Path copy(InputStream from, Path scratch) throws IOException {
        Path copy = WriteFailure.createIn(scratch, "input");
        try (OutputStream out = WriteFailure.open(copy, copy)) {
            from.transferTo(out);
        }
        return copy;
    }
}
