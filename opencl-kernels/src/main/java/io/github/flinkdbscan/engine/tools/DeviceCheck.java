package io.github.flinkdbscan.engine.tools;

import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import io.github.flinkdbscan.engine.internal.choice.DeviceTrial;
import io.github.flinkdbscan.engine.internal.opencl.Device;
import io.github.flinkdbscan.engine.internal.opencl.DeviceChoice;
import io.github.flinkdbscan.engine.internal.opencl.Devices;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Lists the OpenCL devices of this machine, and checks and times each against the JVM engine. */
public final class DeviceCheck {
    private DeviceCheck() {}

    /**
     * Gives a report for people to read, a line at a time.
     *
     * @return false if some device failed, or gave wrong labels
     */
    public static boolean run(Consumer<String> lines) {
        List<Device> devices;
        try {
            devices = Devices.list();
        } catch (EngineException e) {
            lines.accept("--engine auto would use the JVM: " + e.getMessage());
            return true;
        }
        List<Device> passed = new ArrayList<>();
        boolean right = true;
        for (Device device : devices) {
            lines.accept(device.number() + "  " + device.name());
            lines.accept(String.format(
                    Locale.ROOT,
                    "   %s on %s, %d compute units, %d MiB, float64 in %s",
                    device.gpu() ? "GPU" : "CPU",
                    device.platform(),
                    device.computeUnits(),
                    device.memory() >> 20,
                    device.float64() ? "hardware" : "software"));
            try {
                DbscanEngine.open(
                                Space.gps(),
                                EngineOptions.of(EngineKind.OPENCL).withDevice(String.valueOf(device.number())))
                        .close();
                passed.add(device);
                lines.accept("   self-test passed");
                DeviceTrial trial = DeviceTrial.of(device);
                lines.accept(describe(trial));
                right &= trial.difference() == null;
            } catch (EngineException e) {
                lines.accept(
                        (passed.contains(device) ? "   comparison" : "   self-test") + " FAILED: " + e.getMessage());
                right = false;
            }
        }
        Device best = passed.isEmpty()
                ? null
                : DeviceChoice.ranked(passed, null, DeviceAssignment.ANYWHERE).get(0);
        lines.accept("--engine auto would use "
                + (best == null ? "the JVM" : "device " + best.number() + ", " + best.name()));
        return right;
    }

    private static String describe(DeviceTrial trial) {
        return String.format(
                Locale.ROOT,
                "   %,d points: %s, in %.1f ms; the JVM engine takes %.1f ms",
                trial.points(),
                trial.difference() == null ? "the right labels" : "WRONG LABELS (" + trial.difference() + ")",
                trial.millis(),
                trial.jvmMillis());
    }
}
