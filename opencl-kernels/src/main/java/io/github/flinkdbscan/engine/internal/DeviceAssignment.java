package io.github.flinkdbscan.engine.internal;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which of a machine's GPUs an engine should take.
 *
 * @param turn picks among equally good devices, so that engines with successive turns spread over them
 * @param allowedGpus the GPUs that a resource manager granted, by their order on the PCI bus; null allows all
 */
public record DeviceAssignment(int turn, @Nullable Set<Integer> allowedGpus) {
    public static final DeviceAssignment ANYWHERE = new DeviceAssignment(0, null);
}
