package io.github.flinkdbscan.engine.internal.choice;

import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.jvm.JvmEngine;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.DeviceChoice;
import io.github.flinkdbscan.engine.internal.opencl.Devices;
import io.github.flinkdbscan.engine.internal.opencl.OpenClEngine;
import io.github.flinkdbscan.engine.internal.pieces.PiecewiseEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns options into an engine. */
public final class Engines {
    private static final Logger LOG = LoggerFactory.getLogger(Engines.class);

    private Engines() {}

    public static Engine open(Space space, EngineOptions options, DeviceAssignment placement) {
        JvmEngine jvm = new JvmEngine(options.algorithm());
        if (options.kind() == EngineKind.JVM) {
            return jvm;
        }
        Supplier<Engine> device = () -> openDevice(space, options, placement);
        if (options.kind() == EngineKind.OPENCL) {
            return device.get();
        }
        // A device that was named must be there, and the time to say so is now.
        AutoEngine auto = new AutoEngine(device, jvm);
        return options.device() == null ? auto : auto.opened();
    }

    private static Engine openDevice(Space space, EngineOptions options, DeviceAssignment placement) {
        List<String> refusals = new ArrayList<>();
        for (Device device : DeviceChoice.ranked(Devices.list(), options.device(), placement)) {
            try {
                Engine engine = new OverlappingEngine(() -> {
                    OpenClEngine whole = new OpenClEngine(device, space, options);
                    return new PiecewiseEngine(whole, whole::capacity);
                });
                refusals.forEach(LOG::warn);
                return engine;
            } catch (EngineException e) {
                refusals.add(e.getMessage());
            }
        }
        throw new EngineException(String.join("; ", refusals));
    }
}
