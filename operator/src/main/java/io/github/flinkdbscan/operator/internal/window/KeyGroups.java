package io.github.flinkdbscan.operator.internal.window;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.io.network.api.writer.ResultPartitionWriter;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/** Makes shuffle keys that Flink sends where we want them. */
public final class KeyGroups {
    /** The number of equal runs into which the key groups are divided. */
    public static final int PLACES = 128;

    private static final int LETTERS = 26;

    private KeyGroups() {}

    /** A key of the given start and end with three letters between them, chosen so that its group is in that place. */
    public static String keyAt(int place, String start, String end, int groups) {
        int places = Math.min(PLACES, groups);
        int wanted = place * places / PLACES;
        int first = (start + "aaa" + end).hashCode();
        // String.hashCode is a polynomial, so the other candidates need not be built.
        int step = (start + "aab" + end).hashCode() - first;
        int salt = 0;
        for (; salt < LETTERS * LETTERS * LETTERS - 1; salt++) {
            int hash = first
                    + step * (salt % LETTERS + 31 * (salt / LETTERS % LETTERS + 31 * (salt / (LETTERS * LETTERS))));
            if (KeyGroupRangeAssignment.computeKeyGroupForKeyHash(hash, groups) * places / groups == wanted) {
                break;
            }
        }
        return start + letter(salt / (LETTERS * LETTERS)) + letter(salt / LETTERS) + letter(salt) + end;
    }

    private static char letter(int number) {
        return (char) ('a' + number % LETTERS);
    }

    /** Finds keys that are in one key group of the next stage, and so may share a block. */
    public static final class Shared {
        private final int groups;
        private final Map<Integer, String> firstByGroup = new HashMap<>();

        /** A task does not know which of its outputs is which, so its groups are cut finely enough for each of them. */
        public Shared(Environment task) {
            BigInteger multiple = BigInteger.ONE;
            for (ResultPartitionWriter output : task.getAllWriters()) {
                BigInteger own = BigInteger.valueOf(output.getNumTargetKeyGroups());
                multiple = multiple.multiply(own).divide(multiple.gcd(own));
            }
            groups = multiple.bitLength() <= Short.SIZE ? multiple.intValue() : 0;
        }

        /** The first key that it met in the same group; or this one, where there would be too many groups to remember. */
        public String standInFor(String key) {
            return groups == 0
                    ? key
                    : firstByGroup.computeIfAbsent(
                            KeyGroupRangeAssignment.computeKeyGroupForKeyHash(key.hashCode(), groups), unused -> key);
        }
    }
}
