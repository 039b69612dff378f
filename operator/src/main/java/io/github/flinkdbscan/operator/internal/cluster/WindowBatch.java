package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.block.Chunk;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stored window's points in arrays for the engine.
 *
 * @param chunkStarts where each chunk starts among them
 * @param marks {@link #OWNED} and {@link #ON_EDGE} for each point of a tile; empty without tiles
 * @param idHashes a hash of each point's id, or 0 for none; empty where ids can't repeat
 * @param lacking the axes of the conditions that some record has no value for, having been stored before a restore added
 *     them. They are 0 for every point, so those conditions hold for every pair
 */
@SuppressWarnings("ArrayRecordComponent")
public record WindowBatch(Points points, int[] chunkStarts, byte[] marks, int[] idHashes, BitSet lacking) {
    public static final int OWNED = 1;
    public static final int ON_EDGE = 2;

    static <T> WindowBatch of(StoredWindow<T> window, PointTable<T> table) throws Exception {
        Columns<T> columns = new Columns<>(table, Math.toIntExact(window.count()));
        int[] chunkStarts = new int[window.chunks()];
        for (int index = 0; index < chunkStarts.length; index++) {
            chunkStarts[index] = columns.filled;
            Chunk<T> chunk = window.chunk(index);
            if (chunk.hasTable()) {
                columns.addRows(chunk);
            } else {
                window.records(index, chunk).forEach(columns::addRecord);
            }
        }
        ClusterSpec spec = table.fields.spec();
        BitSet lacking = new BitSet();
        for (int axis = spec.space().dimensions(); axis < table.dimensions; axis++) {
            for (int i = axis; i < columns.coordinates.length; i += table.dimensions) {
                if (Double.isNaN(columns.coordinates[i])) {
                    lacking.set(axis);
                }
            }
        }
        return new WindowBatch(
                pointsOf(spec.engineSpace(), columns.coordinates, columns.weights, lacking),
                chunkStarts,
                columns.marks,
                columns.idHashes,
                lacking);
    }

    /** The arrays while they are being filled. */
    private static final class Columns<T> {
        final double[] coordinates;
        final int @Nullable [] weights;
        final byte[] marks;
        final int[] idHashes;
        int filled;
        private final PointTable<T> table;

        Columns(PointTable<T> table, int count) {
            this.table = table;
            coordinates = new double[count * table.dimensions];
            weights = table.fields.weight() == null ? null : new int[count];
            marks = new byte[table.fields.spec().isTiled() ? count : 0];
            idHashes = new int[table.idsRepeat ? count : 0];
        }

        void addRows(Chunk<T> chunk) {
            for (int row = 0; row < chunk.rows(); row++, filled++) {
                table.readPosition(chunk, row, coordinates, filled * table.dimensions);
                if (weights != null) {
                    weights[filled] = table.weight(chunk, row);
                }
                if (idHashes.length > 0) {
                    idHashes[filled] = table.idHash(chunk, row);
                }
                if (marks.length > 0) {
                    marks[filled] = (byte) ((table.recordBytes(chunk, row) == PointTable.IN_HALO ? 0 : OWNED)
                            | (table.isOnEdge(chunk, row) ? ON_EDGE : 0));
                }
            }
        }

        /** An untiled window's tables are not stored, since a restore may change what they would hold. */
        void addRecord(T record) {
            System.arraycopy(
                    table.fields.measured(record), 0, coordinates, filled * table.dimensions, table.dimensions);
            if (weights != null) {
                weights[filled] = table.fields.weightOf(record);
            }
            if (idHashes.length > 0) {
                idHashes[filled] = table.idHashOf(record);
            }
            filled++;
        }
    }

    private static Points pointsOf(Space space, double[] coordinates, int @Nullable [] weights, BitSet lacking) {
        lacking.stream().forEach(axis -> {
            for (int i = axis; i < coordinates.length; i += space.dimensions()) {
                coordinates[i] = 0;
            }
        });
        return Points.of(space, coordinates, weights);
    }

    static WindowBatch joined(List<WindowBatch> parts) {
        WindowBatch first = parts.get(0);
        if (parts.size() == 1) {
            return first;
        }
        int count = parts.stream().mapToInt(part -> part.points.count()).sum();
        int dimensions = first.points.space().dimensions();
        double[] coordinates = new double[count * dimensions];
        int[] weights = first.points.weights() == null ? null : new int[count];
        byte[] marks =
                new byte[parts.stream().mapToInt(part -> part.marks.length).sum()];
        int[] idHashes =
                new int[parts.stream().mapToInt(part -> part.idHashes.length).sum()];
        IntStream.Builder chunkStarts = IntStream.builder();
        BitSet lacking = new BitSet();
        int point = 0;
        for (WindowBatch part : parts) {
            int size = part.points.count();
            System.arraycopy(part.points.coordinates(), 0, coordinates, point * dimensions, size * dimensions);
            if (weights != null) {
                System.arraycopy(Objects.requireNonNull(part.points.weights()), 0, weights, point, size);
            }
            if (marks.length > 0) {
                System.arraycopy(part.marks, 0, marks, point, size);
            }
            System.arraycopy(part.idHashes, 0, idHashes, Math.min(point, idHashes.length), part.idHashes.length);
            for (int start : part.chunkStarts) {
                chunkStarts.add(point + start);
            }
            lacking.or(part.lacking);
            point += size;
        }
        return new WindowBatch(
                pointsOf(first.points.space(), coordinates, weights, lacking),
                chunkStarts.build().toArray(),
                marks,
                idHashes,
                lacking);
    }

    /** How many points lie in the chunks before this one, which may be past the last. */
    int startOf(int chunk) {
        return chunk < chunkStarts.length ? chunkStarts[chunk] : points.count();
    }

    /** About what it takes of the heap. */
    long bytes() {
        return 256 + points.coordinates().length * 8L + points.count() * 5L + idHashes.length * 4L;
    }
}
