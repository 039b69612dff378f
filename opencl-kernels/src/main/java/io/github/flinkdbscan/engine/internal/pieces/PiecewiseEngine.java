package io.github.flinkdbscan.engine.internal.pieces;

import io.github.flinkdbscan.engine.Clustering;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineException;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.engine.internal.Engine;
import io.github.flinkdbscan.engine.internal.Labels;
import io.github.flinkdbscan.engine.internal.PhaseListener;
import io.github.flinkdbscan.engine.internal.Request;
import io.github.flinkdbscan.engine.internal.Traffic;
import io.github.flinkdbscan.engine.internal.parallel.Blocks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Clusters a batch that is too large for another engine in overlapping pieces, with the same labels. */
public final class PiecewiseEngine implements Engine {
    /** What the refusal of a batch says if it is the points' fault, and not the device's. */
    public static final String TOO_DENSE = "points lie too close together, within a few eps, to be split";

    private static final Logger LOG = LoggerFactory.getLogger(PiecewiseEngine.class);

    private final Engine engine;
    private final ToIntFunction<Points> capacity;

    public PiecewiseEngine(Engine engine, ToIntFunction<Points> capacity) {
        this.engine = engine;
        this.capacity = capacity;
    }

    @Override
    public Clustering cluster(Points points, DbscanParameters parameters, PhaseListener listener) {
        while (true) {
            int most = Math.min(capacity.applyAsInt(points), points.count());
            try {
                return most == points.count()
                        ? engine.cluster(points, parameters, listener)
                        : inPieces(points, most, parameters, listener);
            } catch (EngineException e) {
                // A failed allocation halves the capacity. Any other failure leaves it as it was.
                if (capacity.applyAsInt(points) >= most) {
                    throw e;
                }
                LOG.warn("Trying {} points in smaller pieces: {}", points.count(), e.getMessage());
            }
        }
    }

    @Override
    public List<Clustering> clusterAll(List<Request> batches) {
        Optional<Points> largest = batches.stream().map(Request::points).max(Comparator.comparingInt(Points::count));
        if (largest.isPresent()
                && capacity.applyAsInt(largest.get()) >= largest.get().count()) {
            try {
                return engine.clusterAll(batches);
            } catch (EngineException e) {
                LOG.warn("Trying {} batches one by one: {}", batches.size(), e.getMessage());
            }
        }
        return Engine.super.clusterAll(batches);
    }

    private Clustering inPieces(Points points, int most, DbscanParameters parameters, PhaseListener listener) {
        ClusterMerge merge = new ClusterMerge(points.space().dimensions());
        int[] labels = new int[points.count()];
        LongStream.Builder haloCores = LongStream.builder();
        new Splitter(points, parameters.eps(), most).forEachPiece(members -> {
            Points piece = gather(points, members);
            Clustering local = engine.cluster(piece, parameters, listener);
            int firstId = merge.add(ClusterMerge.smallestCores(piece, local));
            for (int i = 0; i < members.length; i++) {
                if (members[i] >= 0) {
                    labels[members[i]] = Labels.encode(firstId + local.cluster(i), local.role(i));
                } else if (local.role(i) == Role.CORE) {
                    haloCores.add((long) ~members[i] << 32 | (firstId + local.cluster(i)));
                }
            }
        });
        haloCores.build().forEach(pair -> merge.unite(Labels.clusterOf(labels[(int) (pair >> 32)]), (int) pair));
        int[] numbers = merge.numbers();
        Blocks.forEach(labels.length, (from, to) -> {
            for (int point = from; point < to; point++) {
                labels[point] = Labels.renumber(labels[point], numbers);
            }
        });
        return new Labels(labels, Arrays.stream(numbers).max().orElse(-1) + 1, device());
    }

    private static Points gather(Points points, int[] members) {
        int dimensions = points.space().dimensions();
        double[] allCoordinates = points.coordinates();
        int[] allWeights = points.weights();
        double[] coordinates = new double[members.length * dimensions];
        Blocks.forEach(members.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                int index = members[i] ^ (members[i] >> 31);
                for (int axis = 0; axis < dimensions; axis++) {
                    coordinates[i * dimensions + axis] = allCoordinates[index * dimensions + axis];
                }
            }
        });
        int[] weights = allWeights == null
                ? null
                : Arrays.stream(members)
                        .map(member -> allWeights[member ^ (member >> 31)])
                        .toArray();
        return Points.of(points.space(), coordinates, weights);
    }

    @Override
    public String device() {
        return engine.device();
    }

    @Override
    public boolean isOnGpu() {
        return engine.isOnGpu();
    }

    @Override
    public long deviceBytes() {
        return engine.deviceBytes();
    }

    @Override
    public Traffic traffic() {
        return engine.traffic();
    }

    @Override
    public void settle() {
        engine.settle();
    }

    @Override
    public void close() {
        engine.close();
    }
}
