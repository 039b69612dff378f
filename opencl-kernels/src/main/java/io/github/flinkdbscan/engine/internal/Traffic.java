package io.github.flinkdbscan.engine.internal;

/**
 * What an engine has asked of its device so far.
 *
 * @param blockingCalls the calls in which the host waited for the device
 * @param restarts how often a batch gave up and started again, for sets that face each other or for the float64 filter
 * @param float64Batches the batches that were labelled with the float64 filter
 * @param waitedNanos the time in which this or another engine of the process waited for the device
 */
public record Traffic(long launches, long blockingCalls, long restarts, long float64Batches, long waitedNanos) {
    public static final Traffic NONE = new Traffic(0, 0, 0, 0, 0);

    /** With that of another engine of the device, which has the same clock for its waits. */
    public Traffic beside(Traffic other) {
        return new Traffic(
                launches + other.launches,
                blockingCalls + other.blockingCalls,
                restarts + other.restarts,
                float64Batches + other.float64Batches,
                waitedNanos);
    }

    public Traffic since(Traffic earlier) {
        return new Traffic(
                launches - earlier.launches,
                blockingCalls - earlier.blockingCalls,
                restarts - earlier.restarts,
                float64Batches - earlier.float64Batches,
                waitedNanos - earlier.waitedNanos);
    }
}
