package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.engine.internal.MetricCoordinates;
import io.github.flinkdbscan.operator.ClusterOption;
import io.github.flinkdbscan.operator.Tracking;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a cluster is recognised by in the next window. Each part is empty unless tracking, or the list of members, needs it.
 *
 * @param ids its distinct ids
 * @param cells the distinct grid cells of side eps / 2 that its places fall in, one after another
 */
@SuppressWarnings("ArrayRecordComponent")
public record Footprint(String[] ids, long[] cells) {
    static final int CELLS_PER_EPS = 2;
    static final Footprint NONE = new Footprint(new String[0], new long[0]);

    /** The part that tracks go by. */
    Footprint usedBy(@Nullable Tracking tracking) {
        return tracking == Tracking.IDS ? this : new Footprint(NONE.ids, cells);
    }

    /** Its ids or cells, which is what an overlap counts. */
    int size(int dimensions) {
        return ids.length + cells.length / dimensions;
    }

    /** Collects a footprint from points or from other footprints. */
    public static final class Builder {
        private final @Nullable Tracking tracking;
        private final boolean keepsIds;
        private final int dimensions;
        private final double side;
        private final Set<String> ids = new HashSet<>();
        /** Those and the other shards', if they are kept. A list is far quicker to copy than a set. */
        private final List<String> listed = new ArrayList<>();

        private final Set<long[]> cells = new TreeSet<>(Arrays::compare);

        public Builder(Settings<?> settings, String key) {
            tracking = settings.spec().tracking();
            keepsIds = tracking == Tracking.IDS || settings.spec().get(ClusterOption.MEMBERS);
            dimensions = MetricCoordinates.dimensions(settings.spec().space());
            side = MetricCoordinates.radius(
                            settings.spec().space(),
                            settings.spec().parameters(key).eps())
                    / CELLS_PER_EPS;
        }

        public void add(@Nullable String id, double[] place) {
            if (id != null && ids.add(id) && keepsIds) {
                listed.add(id);
            }
            if (tracking == Tracking.SPACE) {
                long[] cell = new long[dimensions];
                Arrays.setAll(cell, axis -> (long) Math.max(-0x1p60, Math.min(0x1p60, Math.floor(place[axis] / side))));
                cells.add(cell);
            }
        }

        /** The distinct ids of the points that were added, whatever the tracking. */
        public int ownIds() {
            return ids.size();
        }

        /** Takes one of another shard, which shares no id with any. */
        public void add(Footprint other) {
            Collections.addAll(listed, other.ids());
            for (int i = 0; i < other.cells().length; i += dimensions) {
                cells.add(Arrays.copyOfRange(other.cells(), i, i + dimensions));
            }
        }

        public Footprint build() {
            return new Footprint(
                    keepsIds ? listed.toArray(String[]::new) : new String[0],
                    cells.stream().flatMapToLong(Arrays::stream).toArray());
        }
    }
}
