package io.github.flinkdbscan.operator.internal.tile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TilePartsTest {
    private static int parts(long points, int clusters) {
        return TileParts.count(
                new TileEdges("", false, new double[2 * clusters], new double[0], new int[0], points, 0, 0, ""));
    }

    @Test
    void busyTileHasManyPartsUnlessTheirVerdictsWouldOutweighItsPoints() {
        assertThat(List.of(parts(0, 0), parts(2000, 5), parts(40_000, 200))).containsExactly(1, 1, 39);
        assertThat(parts(1_000_000, 100_000) * 100_000L).isBetween(1_000_000L, 4_000_000L);
    }
}
