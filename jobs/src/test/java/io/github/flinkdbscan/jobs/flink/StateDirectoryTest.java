package io.github.flinkdbscan.jobs.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StateDirectoryTest {
    private static final String OWN = "a".repeat(32);
    private static final String OTHER = "b".repeat(32);

    @TempDir
    Path folder;

    private Path checkpoint(String path) throws IOException {
        Path target = Files.createDirectories(folder.resolve(path));
        Files.copy(Path.of("../e2e-tests/src/test/resources/savepoint-2-plain/_metadata"), target.resolve("_metadata"));
        return target;
    }

    private Optional<String> resumesFrom() throws IOException {
        try (StateDirectory state = new StateDirectory(folder)) {
            state.load();
            state.remember(StateDirectory.RUN, "");
            Optional<String> latest =
                    state.latest().map(saved -> saved.location().replace("file://" + folder + "/", ""));
            state.noteJob(OWN);
            return latest;
        }
    }

    @Test
    void checkpointsOfAJobInsideItOrBesideItsOwnAreNeverTaken() throws IOException {
        resumesFrom();
        checkpoint("a/savepoint-bbbbbb-0123");
        checkpoint("a/" + OTHER + "/chk-9");
        assertThat(resumesFrom()).isEmpty();
        checkpoint(OTHER + "/chk-9");
        checkpoint("savepoint-bbbbbb-0123");
        assertThat(resumesFrom()).isEmpty();
        checkpoint(OWN + "/chk-1");
        assertThat(resumesFrom()).contains(OWN + "/chk-1");
    }

    @Test
    void folderOfSomeoneElsesCheckpointsIsRefusedButOneOfAnEarlierReleaseIsResumed() throws IOException {
        checkpoint("savepoint-bbbbbb-0123");
        assertThatThrownBy(this::resumesFrom).hasMessageContaining("no run with this --state-dir made");
        Files.writeString(folder.resolve(StateDirectory.RUN), "");
        assertThat(resumesFrom()).contains("savepoint-bbbbbb-0123");
        assertThat(resumesFrom()).contains("savepoint-bbbbbb-0123");
    }

    @Test
    void folderThatHasLostItsCheckpointIsAnErrorUnlessItsJobHasFinished() throws IOException {
        resumesFrom();
        Path own = checkpoint(OWN + "/chk-1");
        resumesFrom();
        Files.delete(own.resolve("_metadata"));
        assertThatThrownBy(this::resumesFrom).hasMessageContaining("once had a checkpoint and now has none");
        Files.writeString(folder.resolve(StateDirectory.FINISHED), "");
        assertThat(resumesFrom()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"jobs", "run", "token", "lock", "trips-2024/a.csv"})
    void folderWithOtherThingsInItIsRefusedUntouched(String name) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "my own notes");

        assertThatThrownBy(this::resumesFrom).hasMessageContaining("holds other things");
        assertThat(folder.toFile().list()).hasSize(1);
        assertThat(file).hasContent("my own notes");
    }

    @Test
    void startingOverDeletesItsOwnCheckpointsAlone() throws IOException {
        resumesFrom();
        checkpoint(OWN + "/chk-1");
        Path other = checkpoint(OTHER + "/chk-9");
        resumesFrom();

        try (StateDirectory state = new StateDirectory(folder)) {
            state.clear();
        }

        assertThat(resumesFrom()).isEmpty();
        assertThat(folder.resolve(OWN)).doesNotExist();
        assertThat(other).isNotEmptyDirectory();
    }

    @Test
    void savepointInsideItIsKnownHoweverEitherIsSpelt(@TempDir Path elsewhere) throws IOException {
        resumesFrom();
        Path savepoint = checkpoint("savepoint-aaaaaa-0123");

        try (StateDirectory state = new StateDirectory(
                Files.createSymbolicLink(elsewhere.resolve("link"), folder).resolve("."))) {
            assertThat(Stream.of(
                            savepoint.toString(),
                            "file://" + savepoint,
                            "file:" + savepoint,
                            elsewhere.toString(),
                            "s3://bucket/savepoint"))
                    .map(state::holds)
                    .containsExactly(true, true, true, false, false);
        }
    }

    @Test
    void everyJobNameGetsAFolderOfItsOwnInsideThatOfItsCluster() {
        List<Path> folders = Stream.of("a_b", "a/b", "a b", "..", "", "x".repeat(500))
                .map(name -> StateDirectory.usual("c", name))
                .toList();

        assertThat(folders)
                .doesNotHaveDuplicates()
                .allMatch(path -> path.normalize().getParent().endsWith("flink-dbscan/c")
                        && path.getFileName().toString().length() < 255);
    }

    @Test
    void copyOfADirectoryCannotPassForIt(@TempDir Path copy) throws IOException {
        List<String> tokens = new ArrayList<>();
        for (Path each : List.of(folder, folder, copy)) {
            try (StateDirectory state = new StateDirectory(each)) {
                tokens.add(state.token());
            }
            Files.writeString(copy.resolve("token"), Files.readString(folder.resolve("token")));
        }
        assertThat(tokens.get(0)).isEqualTo(tokens.get(1)).isNotEqualTo(tokens.get(2));
    }
}
