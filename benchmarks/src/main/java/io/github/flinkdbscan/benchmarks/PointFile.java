package io.github.flinkdbscan.benchmarks;

import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A benchmark file: int32 n, int32 d, then n * d float32, all little-endian. */
final class PointFile {
    private static final int HEADER_BYTES = 8;

    private PointFile() {}

    static Workload read(Path file, DbscanParameters parameters) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            ByteBuffer header = littleEndian(Arrays.copyOf(in.readNBytes(HEADER_BYTES), HEADER_BYTES));
            int count = header.getInt();
            int dimensions = header.getInt();
            if (count < 0
                    || count > Points.MAX_COUNT
                    || dimensions < 1
                    || Files.size(file) != HEADER_BYTES + 4L * count * dimensions) {
                throw new IllegalArgumentException(
                        file + " is no benchmark file: its header says " + count + " points of " + dimensions
                                + " float32 coordinates, but it has " + Files.size(file) + " bytes");
            }
            Space space = Space.sensors(dimensions);
            double[] coordinates = new double[count * dimensions];
            for (int filled = 0; filled < coordinates.length; ) {
                FloatBuffer block = littleEndian(in.readNBytes(1 << 20)).asFloatBuffer();
                if (!block.hasRemaining()) {
                    throw new EOFException(file + " grew shorter while it was read");
                }
                while (block.hasRemaining()) {
                    coordinates[filled++] = block.get();
                }
            }
            return new Workload(String.valueOf(file.getFileName()), space, coordinates, parameters);
        }
    }

    static void write(Path file, Workload workload) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.writeInt(Integer.reverseBytes(workload.count()));
            out.writeInt(Integer.reverseBytes(workload.space().dimensions()));
            for (double value : workload.coordinates()) {
                out.writeInt(Integer.reverseBytes(Float.floatToIntBits((float) value)));
            }
        }
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
