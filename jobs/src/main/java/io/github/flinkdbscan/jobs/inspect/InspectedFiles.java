package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.file.FileDoubts;
import io.github.flinkdbscan.formats.file.InputFile;
import io.github.flinkdbscan.formats.file.Inputs;
import io.github.flinkdbscan.formats.output.Sources;
import java.io.IOException;
import java.util.List;

/** Files, all of which are read. The format and the fields that are shown are those of the first. */
public record InspectedFiles(Inputs inputs) implements InspectedInput {
    @Override
    public Outline outline(InputOptions options) throws IOException {
        return outlineOf(inputs.first(options), 0);
    }

    private static Outline outlineOf(InputFile file, int others) throws IOException {
        return new Outline(
                file.name() + (others == 0 ? "" : " and " + others + " more"),
                file.describeFormat(),
                Survey.fieldsOf(file::readInto, file.plan().each()));
    }

    @Override
    public Surveyed survey(InputOptions options) throws IOException {
        List<InputFile> files = inputs.survey(options);
        InputFile first = files.get(0);
        return new Surveyed(
                outlineOf(first, files.size() - 1),
                first.plan(),
                FileDoubts.evidenceOf(files, Evidence.USUAL_RECORDS).binding(),
                FileDoubts.of(files, JUDGED_RECORDS),
                action -> FileDoubts.readAll(files, action),
                new Sources(null, files.stream().map(InputFile::name).toList()));
    }
}
