package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.engine.Algorithm;
import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that choose an engine. */
public final class EngineFlags {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--engine",
            paramLabel = "auto|opencl|jvm",
            description =
                    "auto (the default) prefers a GPU, then an OpenCL CPU, then the JVM; opencl never falls back.")
    private EngineKind kind = EngineKind.AUTO;

    @Option(
            names = "--device",
            paramLabel = "DEVICE",
            description = "A number from 'devices', gpu, cpu, or part of a name.")
    private @Nullable String device;

    @Option(
            names = "--algorithm",
            paramLabel = "auto|fdbscan|densebox",
            description = "All give the same labels. Default: auto.")
    private Algorithm algorithm = Algorithm.AUTO;

    @Option(
            names = "--device-memory",
            paramLabel = "SIZE",
            description = "Keep device buffers within this, such as 512m; a larger window is clustered in pieces.")
    private @Nullable String memory;

    public EngineOptions options() {
        return Usage.check(spec, () -> {
            EngineOptions options = EngineOptions.of(kind).withAlgorithm(algorithm);
            options = device == null ? options : options.withDevice(device);
            return memory == null ? options : options.withDeviceMemory(Units.bytes("--device-memory", memory));
        });
    }

    /** Opens the engine, and says which it is. */
    DbscanEngine open(Space space) {
        DbscanEngine engine = DbscanEngine.open(space, options());
        Usage.note("Engine: "
                + (engine.device().equals(EngineKind.JVM.name())
                        ? "JVM"
                        : "OpenCL on " + engine.device()
                                + (kind == EngineKind.AUTO ? ", and the JVM for small windows" : "")));
        return engine;
    }

    /** Opens the engine once before a job in this process does, to fail early and to say which it is. */
    EngineOptions announce(Space space) {
        try (DbscanEngine engine = open(space)) {
            return engine.device().equals(EngineKind.JVM.name())
                    ? EngineOptions.of(EngineKind.JVM).withAlgorithm(algorithm)
                    : options();
        }
    }

    /** The same, unless nothing can fail: then a short run need not start OpenCL at all. */
    EngineOptions announceIfNamed(Space space) {
        return kind == EngineKind.AUTO && device == null ? options() : announce(space);
    }
}
