package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.formats.reading.ReadResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a folder's files are left out for, and that it is said. */
class FoldersTest {
    private static final String TABLE = "id,time,lat,lon\na,2024-01-01T00:00:00Z,1,2\n";
    private static final String POINT = "'id':'a','time':'2024-01-01T00:00:00Z','lat':1,'lon':2";
    private static final String ASSIGNMENT =
            "{'window_start':null,'window_end':null," + POINT + ",'cluster':0,'role':'core'}";

    @TempDir
    Path folder;

    @TempDir
    Path scratch;

    private final List<String> notes = new ArrayList<>();

    private List<ReadResult> read(Path path) throws IOException {
        return Choices.fromFile(Choices.options(""), path, scratch, notes);
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text.replace('\'', '"'));
    }

    @Test
    void hiddenNamesAndLinksThatLeadNowhereOrInACircleAreNamed() throws IOException {
        for (String name : List.of("a.csv", "_day=1/b.csv", "_c.csv", ".git/d.csv", ".git/e.csv", "_1", "_2", "_3")) {
            write(name, TABLE);
        }
        Files.createSymbolicLink(folder.resolve("gone.csv"), folder.resolve("nowhere"));
        Files.createSymbolicLink(folder.resolve("loop"), folder);
        assertThat(read(folder)).hasSize(2);
        assertThat(notes)
                .contains("Reading 2 files.")
                .anyMatch(note -> note.matches("Left out .* and 2 more, as a name that starts with \\. or _ .*"))
                .anyMatch(note -> note.matches("Left out .*gone.csv, as such a link leads nowhere"))
                .anyMatch(note -> note.matches("Left out .*loop, as .*back to a folder.*"));
        assertThat(read(folder.resolve("_c.csv"))).hasSize(1);
    }

    @Test
    void ownOutputIsLeftOutUnlessItIsAllThereIsOrIsNamedItself() throws IOException {
        Path output = write("out.jsonl", ASSIGNMENT);
        assertThat(read(folder)).hasSize(1);
        write("a.csv", TABLE);
        write("has-a-window.jsonl", "{'window_start':0,'window_end':1," + POINT + "}");
        assertThat(read(folder)).hasSize(2);
        assertThat(notes).anyMatch(note -> note.matches("Left out .*out.jsonl, as that is output of flink-dbscan.*"));
        assertThat(read(output)).hasSize(1);
    }
}
