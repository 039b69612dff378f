package io.github.flinkdbscan.engine;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which engine to open. Immutable; start from {@link #of}. */
public final class EngineOptions implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final long LEAST_DEVICE_MEMORY = 1L << 20;

    private final EngineKind kind;
    private final Algorithm algorithm;
    private final @Nullable String device;
    private final long deviceMemory;

    private EngineOptions(EngineKind kind, Algorithm algorithm, @Nullable String device, long deviceMemory) {
        this.kind = Objects.requireNonNull(kind, "kind");
        this.algorithm = Objects.requireNonNull(algorithm, "algorithm");
        this.device = device;
        this.deviceMemory = deviceMemory;
    }

    /** The best device of this kind, with all its memory. */
    public static EngineOptions of(EngineKind kind) {
        return new EngineOptions(kind, Algorithm.AUTO, null, Long.MAX_VALUE);
    }

    /** A copy that uses the given algorithm. */
    public EngineOptions withAlgorithm(Algorithm choice) {
        return new EngineOptions(kind, choice, device, deviceMemory);
    }

    /** A copy that picks its device by number, by {@code gpu} or {@code cpu}, or by part of its name or platform. */
    public EngineOptions withDevice(String choice) {
        if (kind == EngineKind.JVM) {
            throw new IllegalArgumentException("device '" + choice + "' was named, but the JVM engine uses none");
        }
        return new EngineOptions(kind, algorithm, choice, deviceMemory);
    }

    /** A copy that keeps its buffers within this many bytes, and clusters a larger batch in pieces. */
    public EngineOptions withDeviceMemory(long bytes) {
        if (bytes < LEAST_DEVICE_MEMORY) {
            throw new IllegalArgumentException("device memory is " + bytes + " bytes; it must be at least 1 MiB");
        }
        return new EngineOptions(kind, algorithm, device, bytes);
    }

    /** Where clustering runs. */
    public EngineKind kind() {
        return kind;
    }

    /** How core points are found. */
    public Algorithm algorithm() {
        return algorithm;
    }

    /** The device that was asked for, or null for the best one. */
    public @Nullable String device() {
        return device;
    }

    /** The cap on device buffers in bytes, or {@link Long#MAX_VALUE} for none. */
    public long deviceMemory() {
        return deviceMemory;
    }
}
