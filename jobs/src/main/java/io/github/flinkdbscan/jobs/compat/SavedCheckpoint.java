package io.github.flinkdbscan.jobs.compat;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;

/**
 * What the metadata of a checkpoint or savepoint says.
 *
 * @param id goes on rising across the runs of a job
 */
public record SavedCheckpoint(Path folder, long id, int parallelism) {
    public static final String METADATA = "_metadata";

    public static SavedCheckpoint read(Path folder) throws IOException {
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(Files.newInputStream(folder.resolve(METADATA))))) {
            CheckpointMetadata saved =
                    Checkpoints.loadCheckpointMetadata(in, SavedCheckpoint.class.getClassLoader(), "file://" + folder);
            return new SavedCheckpoint(
                    folder,
                    saved.getCheckpointId(),
                    saved.getOperatorStates().stream()
                            .mapToInt(OperatorState::getParallelism)
                            .max()
                            .orElse(1));
        } catch (IOException e) {
            throw new IOException("the checkpoint in " + folder + " is damaged: " + e, e);
        }
    }
}
