package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The integer arithmetic of {@code float64.cl} against Java's, bit for bit. */
class SoftFloat64Test {
    private static final int PAIRS = 400_000;
    private static final String KERNEL = """
            kernel void operate(uint first, uint end, global ulong *cells) {
                if (get_global_id(0) >= end) return;
                global ulong *cell = cells + 4 * get_global_id(0);
                ulong a = cell[0], b = cell[1];
                cell[0] = exact_add(a, b);
                cell[1] = exact_multiply(a, b);
                cell[2] = as_uint(exact_to_float(a));
                cell[3] = exact_less(a, b);
            }
            """;

    @Test
    void sumsProductsConversionsAndOrderMatchHardware() {
        SplittableRandom random = new SplittableRandom(1);
        long[] given = new long[4 * PAIRS];
        for (int i = 0; i < given.length; i += 4) {
            given[i] = awkward(random, random.nextInt(2047));
            int exponent = (int) (given[i] >>> 52 & 0x7FF);
            int[] related = {exponent, 1023 - exponent, 3069 - exponent, random.nextInt(2047)};
            given[i + 1] =
                    awkward(random, related[random.nextInt(4)] + random.nextInt(-60, 60) / random.nextInt(1, 60));
        }
        long[] results = operate(given);
        for (int i = 0; i < given.length; i += 4) {
            double a = Double.longBitsToDouble(given[i]);
            double b = Double.longBitsToDouble(given[i + 1]);
            float narrowed = Math.abs(a) < Float.MIN_NORMAL ? Math.copySign(0f, (float) a) : (float) a;
            long[] expected = {
                Double.doubleToRawLongBits(a + b),
                Double.doubleToRawLongBits(a * b),
                Integer.toUnsignedLong(Float.floatToRawIntBits(narrowed)),
                a < b ? 1 : 0
            };
            assertThat(Arrays.copyOfRange(results, i, i + 4))
                    .as(() -> a + " and " + b)
                    .isEqualTo(expected);
        }
    }

    /** Runs of zeros and ones make ties and carries, which random bits almost never do. */
    private static long awkward(SplittableRandom random, int exponent) {
        long run = (-1L >>> random.nextInt(64)) << random.nextInt(53);
        long[] fractions = {0, run, ~run, random.nextLong(), random.nextLong() & run};
        return (random.nextLong() << 63)
                | (long) Math.max(0, Math.min(2046, exponent)) << 52
                | (fractions[random.nextInt(5)] & (-1L >>> 12));
    }

    private static long[] operate(long[] cells) {
        Device device = Tools.openCl();
        try (SharedDevice shared = SharedDevice.open(device);
                DeviceQueue queue = new DeviceQueue(shared);
                Transfers transfers = new Transfers(shared, queue);
                Program program = new Program(
                        shared,
                        LaunchShape.cpu(device),
                        "#define HAS_FLOAT64 0\n" + KernelSource.file("float64") + KERNEL)) {
            DeviceBuffer buffer = DeviceBuffer.onDevice(shared.context, 8L * cells.length);
            transfers.write(
                    buffer,
                    8L * cells.length,
                    (block, first) -> block.asLongBuffer().put(cells, (int) (first / 8), block.capacity() / 8));
            program.runItems(queue, "operate", 0, PAIRS, buffer);
            ByteBuffer bytes = ByteBuffer.allocate(8 * cells.length).order(ByteOrder.nativeOrder());
            bytes.asIntBuffer().put(transfers.readInts(buffer, 2 * cells.length));
            buffer.release();
            long[] results = new long[cells.length];
            bytes.asLongBuffer().get(results);
            return results;
        }
    }
}
