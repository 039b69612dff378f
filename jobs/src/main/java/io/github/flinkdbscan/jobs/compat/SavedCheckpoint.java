package io.github.flinkdbscan.jobs.compat;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.CompletedCheckpointStorageLocation;
import org.apache.flink.runtime.state.filesystem.AbstractFsCheckpointStorageAccess;

/**
 * What the metadata of a checkpoint or savepoint says.
 *
 * @param id goes on rising across the runs of a job
 * @param uids those of the operators that have state in it
 */
public record SavedCheckpoint(String location, long id, int parallelism, Set<String> uids) {
    public static final String METADATA = "_metadata";

    public static SavedCheckpoint read(Path folder) throws IOException {
        try {
            return read("file://" + folder);
        } catch (IOException e) {
            throw new IOException("the checkpoint in " + folder + " is damaged: " + e, e);
        }
    }

    /** Takes a location as Flink's settings have it. The machine that submits a job may not reach the cluster's storage. */
    public static Optional<SavedCheckpoint> readIfReachable(String location) {
        try {
            return Optional.of(read(location));
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }

    private static SavedCheckpoint read(String location) throws IOException {
        CompletedCheckpointStorageLocation found = AbstractFsCheckpointStorageAccess.resolveCheckpointPointer(location);
        try (DataInputStream in = new DataInputStream(
                new BufferedInputStream(found.getMetadataHandle().openInputStream()))) {
            CheckpointMetadata saved =
                    Checkpoints.loadCheckpointMetadata(in, SavedCheckpoint.class.getClassLoader(), location);
            return new SavedCheckpoint(
                    location,
                    saved.getCheckpointId(),
                    saved.getOperatorStates().stream()
                            .mapToInt(OperatorState::getParallelism)
                            .max()
                            .orElse(1),
                    saved.getOperatorStates().stream()
                            .filter(operator -> operator.getStates().stream().anyMatch(OperatorSubtaskState::hasState))
                            .flatMap(operator -> operator.getOperatorUid().stream())
                            .collect(Collectors.toSet()));
        }
    }
}
