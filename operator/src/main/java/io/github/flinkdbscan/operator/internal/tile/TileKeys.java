package io.github.flinkdbscan.operator.internal.tile;

import io.github.flinkdbscan.operator.internal.settings.Stages;
import io.github.flinkdbscan.operator.internal.settings.Tiling;
import io.github.flinkdbscan.operator.internal.window.KeyGroups;
import java.util.HashMap;
import java.util.Map;

/**
 * The shuffle keys of tiles. Busy tiles lie side by side, and a hash would put some of them on one subtask. So they are
 * dealt out on a lattice, in which those that share a subtask are far apart. The keys are part of the state format.
 */
public final class TileKeys {
    /** For the number of key groups: hash the tiles, as format 1 does. */
    static final int HASHED = 0;

    private static final int ROW_STEP = 11;
    private static final int REMEMBERED = 1 << 15;

    private record Name(String key, long row, long column) {}

    private final int groups;
    private final Map<Name, String> known = new HashMap<>();

    public TileKeys(int groups) {
        this.groups = groups;
    }

    public String of(String key, Tiling tiling, Tiling.Tile tile) {
        Name name = new Name(key, tile.row(), tile.column());
        String found = known.get(name);
        if (found == null) {
            if (known.size() == REMEMBERED) {
                known.clear();
            }
            found = groups == HASHED ? Stages.partOf(key, tile.name()) : dealt(key, tiling, tile);
            known.put(name, found);
        }
        return found;
    }

    private String dealt(String key, Tiling tiling, Tiling.Tile tile) {
        int point = (int) (ROW_STEP * tile.row() + tiling.alignedColumn(tile)) + key.hashCode();
        // A subtask has a run of groups. With the bits reversed a run is a coarser lattice, whatever its length.
        int place = Integer.reverse(point) >>> Integer.numberOfLeadingZeros(KeyGroups.PLACES - 1);
        return KeyGroups.keyAt(place, tile.name() + ",", Stages.partOf(key, ""), groups);
    }

    static boolean isDealt(String shuffleKey) {
        return Character.isLetter(shuffleKey.charAt(shuffleKey.indexOf('/') - 1));
    }
}
