package io.github.flinkdbscan.engine;

/** Where clustering runs. Every choice gives the same labels. */
public enum EngineKind {
    /** A GPU, else an OpenCL CPU, else the JVM. Small batches, and any that the device fails on, run on the JVM. */
    AUTO,
    /** An OpenCL device, or an error. */
    OPENCL,
    /** Plain Java. */
    JVM
}
