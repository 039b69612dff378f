package io.github.flinkdbscan.operator.internal.cluster;

import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.operator.internal.settings.RecordFields;
import io.github.flinkdbscan.operator.internal.window.StoredWindow;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stored window's points in arrays for the engine.
 *
 * @param chunkStarts where each chunk starts among them
 * @param marks what the stage notes of each point; empty if it notes nothing
 * @param idHashes a hash of each point's id, or 0 for none; empty where ids can't repeat
 * @param lacking the axes of the conditions that some record has no value for, having been stored before a restore added
 *     them. They are 0 for every point, so those conditions hold for every pair
 */
@SuppressWarnings("ArrayRecordComponent")
public record WindowBatch(Points points, int[] chunkStarts, byte[] marks, int[] idHashes, BitSet lacking) {
    /** How a stage reads its stored records. */
    public record Reader<T, I>(
            RecordFields<T> fields,
            Function<I, double[]> position,
            ToIntFunction<I> weight,
            Function<I, @Nullable T> usersRecord,
            @Nullable ToIntFunction<I> mark) {
        WindowBatch read(StoredWindow<I> window) throws Exception {
            int count = Math.toIntExact(window.count());
            Space space = fields.spec().engineSpace();
            int dimensions = space.dimensions();
            double[] coordinates = new double[count * dimensions];
            int[] weights = fields.weight() == null ? null : new int[count];
            byte[] marks = new byte[mark == null ? 0 : count];
            int[] idHashes = new int[fields.id() == null || fields.spec().latestPerId() ? 0 : count];
            int[] chunkStarts = new int[window.chunks()];
            int point = 0;
            for (int chunk = 0; chunk < chunkStarts.length; chunk++) {
                chunkStarts[chunk] = point;
                for (I record : window.chunk(chunk)) {
                    System.arraycopy(position.apply(record), 0, coordinates, point * dimensions, dimensions);
                    if (weights != null) {
                        weights[point] = weight.applyAsInt(record);
                    }
                    T own = idHashes.length == 0 ? null : usersRecord.apply(record);
                    if (own != null) {
                        idHashes[point] = RepeatedIds.hashOf(fields.idOf(own));
                    }
                    if (mark != null) {
                        marks[point] = (byte) mark.applyAsInt(record);
                    }
                    point++;
                }
            }
            BitSet lacking = new BitSet();
            for (int axis = fields.spec().space().dimensions(); axis < dimensions; axis++) {
                for (int i = axis; i < coordinates.length; i += dimensions) {
                    if (Double.isNaN(coordinates[i])) {
                        lacking.set(axis);
                    }
                }
            }
            return new WindowBatch(
                    pointsOf(space, coordinates, weights, lacking), chunkStarts, marks, idHashes, lacking);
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

    /** About what it takes of the heap. */
    long bytes() {
        return 256 + points.coordinates().length * 8L + points.count() * 5L + idHashes.length * 4L;
    }
}
