package io.github.flinkdbscan.jobs.replay;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.value.Ambiguous;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** What a replay reads: some files, one after another, or a capture. */
public interface ReplayInput extends Serializable {
    /** One for each file, or one for a capture. */
    List<ReadPlan> plans();

    Sources sources();

    /** About how long it would be as plain text. */
    long estimatedBytes() throws IOException;

    /** Throws at the end if the whole input shows a misreading that its start did not. */
    void read(Consumer<ReadResult> action) throws IOException;

    /** The end of its span of time, if it was cut from a longer input. */
    default OptionalLong end() {
        return OptionalLong.empty();
    }

    /** False for a sliding window that the input has only a part of. */
    default boolean holdsWhole(long windowStart) {
        return true;
    }

    /** Files, in any time order. */
    record OfFiles(List<InputFile> files) implements ReplayInput {
        @Override
        public List<ReadPlan> plans() {
            return files.stream().map(InputFile::plan).toList();
        }

        @Override
        public Sources sources() {
            return new Sources(null, files.stream().map(InputFile::name).toList());
        }

        @Override
        public long estimatedBytes() throws IOException {
            long bytes = 0;
            for (InputFile file : files) {
                bytes += file.estimatedBytes();
            }
            return bytes;
        }

        @Override
        public void read(Consumer<ReadResult> action) throws IOException {
            Ambiguous.raise(FileDoubts.readAll(files, action));
        }
    }
}
