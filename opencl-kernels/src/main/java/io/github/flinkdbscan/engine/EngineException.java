package io.github.flinkdbscan.engine;

/** An OpenCL device is missing, was refused, or failed. */
public final class EngineException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes one whose message names the device and the cause. */
    public EngineException(String message) {
        super(message);
    }

    /** Makes one that keeps the driver's own error. */
    public EngineException(String message, Throwable cause) {
        super(message, cause);
    }
}
