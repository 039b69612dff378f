package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Pointer;

/**
 * An OpenCL device and the limits that it reports.
 *
 * @param number its place in the list of all platforms' devices
 * @param busOrder its PCI address as a sortable number, or -1 if the driver doesn't tell
 * @param mayHaveWatchdog false only if the driver says that a launch may take any time, as NVIDIA's does with no display
 */
public record Device(
        int number,
        String name,
        String platform,
        boolean gpu,
        boolean sharesHostMemory,
        boolean float64,
        int computeUnits,
        int maxGroupSize,
        long localMemory,
        long memory,
        long maxAllocation,
        long busOrder,
        boolean mayHaveWatchdog,
        Pointer platformId,
        Pointer id) {}
