package io.github.flinkdbscan.engine.internal.opencl;

import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts devices in the order in which to try them. */
public final class DeviceChoice {
    private DeviceChoice() {}

    /**
     * Cards, then integrated GPUs, then CPUs; among each, those with float64 first. Devices as good as the best take turns.
     *
     * @throws EngineException if none is left
     */
    public static List<Device> ranked(List<Device> all, @Nullable String wanted, DeviceAssignment placement) {
        List<Device> ranked = new ArrayList<>(all);
        ranked.removeIf(device -> (wanted != null && !matches(device, wanted)) || !isAllowed(device, all, placement));
        if (ranked.isEmpty()) {
            throw new EngineException("no OpenCL device"
                    + (wanted == null ? "" : " matches '" + wanted + "'")
                    + (placement.allowedGpus() == null ? "" : " among the granted GPUs " + placement.allowedGpus())
                    + all.stream()
                            .map(device -> device.number() + " (" + device.name() + ")")
                            .collect(Collectors.joining(", ", "; the devices are ", "")));
        }
        ranked.sort(Comparator.comparing((Device device) -> !device.gpu())
                .thenComparing(Device::sharesHostMemory)
                .thenComparing(device -> !device.float64())
                .thenComparingInt(device -> -device.computeUnits()));
        Device best = ranked.get(0);
        List<Device> equals = ranked.stream()
                .filter(device -> device.gpu() == best.gpu()
                        && device.sharesHostMemory() == best.sharesHostMemory()
                        && device.float64() == best.float64()
                        && device.platform().equals(best.platform()))
                .toList();
        Device first = equals.get(Math.floorMod(placement.turn(), equals.size()));
        ranked.remove(first);
        ranked.add(0, first);
        return ranked;
    }

    private static boolean matches(Device device, String wanted) {
        String text = wanted.toLowerCase(Locale.ROOT);
        if (text.matches("\\d{1,2}")) {
            return Integer.parseInt(text) == device.number();
        }
        if (text.equals("gpu") || text.equals("cpu")) {
            return device.gpu() == text.equals("gpu");
        }
        return (device.name() + "\n" + device.platform())
                .toLowerCase(Locale.ROOT)
                .contains(text);
    }

    /** Granted indexes are nvidia-smi's, which counts NVIDIA's cards along the PCI bus; OpenCL's order may differ. */
    private static boolean isAllowed(Device device, List<Device> all, DeviceAssignment placement) {
        Set<Integer> allowed = placement.allowedGpus();
        if (allowed == null || !device.gpu()) {
            return true;
        }
        boolean nvidia = all.stream().anyMatch(other -> other.platform().contains("NVIDIA"));
        List<Device> counted = all.stream()
                .filter(other -> other.gpu() && (!nvidia || other.platform().contains("NVIDIA")))
                .sorted(Comparator.comparingLong(Device::busOrder))
                .toList();
        return allowed.contains(counted.indexOf(device));
    }
}
