package io.github.flinkdbscan.formats.file;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.doubt.SampleChecks;
import io.github.flinkdbscan.formats.doubt.WholeInput;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Puts files to the rules. Those that are read alike are judged together, since each may hold just one vehicle. */
public final class FileDoubts {
    private static final int MOST_KINDS = 20;
    private static final int MOST_FILES = 100;

    private FileDoubts() {}

    /** Looks at about so many records of each kind of file. */
    public static List<Doubt> of(List<InputFile> files, int records) throws IOException {
        List<Doubt> doubts = new ArrayList<>();
        for (List<InputFile> alike : files.stream()
                .collect(Collectors.groupingBy(FileSurvey::describe, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .limit(MOST_KINDS)
                .toList()) {
            String name = alike.get(0).name() + (alike.size() == 1 ? "" : " and " + (alike.size() - 1) + " more");
            doubts.addAll(SampleChecks.doubtsOf(name, evidenceOf(alike, records)));
        }
        return doubts;
    }

    /** Gives all the files' records, and returns the doubts that only the whole of them shows. */
    public static List<Doubt> readAll(List<InputFile> files, Consumer<ReadResult> action) throws IOException {
        WholeInput whole = new WholeInput(files.get(0).plan());
        for (int part = 0; part < files.size(); part++) {
            files.get(part).read(part, whole.andThen(action));
        }
        return whole.doubts(evidenceOf(files, MOST_FILES));
    }

    /** From the starts of some files that are spread over the list. */
    public static Evidence evidenceOf(List<InputFile> alike, int records) throws IOException {
        Evidence evidence = new Evidence(alike.get(0).plan(), true);
        int sampled = Math.min(MOST_FILES, alike.size());
        for (int i = 0; i < sampled; i++) {
            InputFile file = alike.get((int) ((long) i * alike.size() / sampled));
            try {
                evidence.add(file.name(), file::readInto, file.plan(), records / sampled);
            } catch (IOException e) {
                throw new UnreadableFile(file.name(), e);
            }
        }
        return evidence;
    }
}
