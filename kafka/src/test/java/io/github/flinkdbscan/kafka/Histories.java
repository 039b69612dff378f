package io.github.flinkdbscan.kafka;

import java.util.SplittableRandom;
import java.util.function.Supplier;

/** Runs a simulation on many seeds. {@code -Dflinkdbscan.seed=N} runs just one, and {@code -Dflinkdbscan.histories=N} more. */
public final class Histories {
    /** One history, all of whose choices come from the generator. */
    public interface History {
        void run(SplittableRandom random) throws Exception;
    }

    private Histories() {}

    public static void run(int count, History history) {
        Long only = Long.getLong("flinkdbscan.seed");
        long end = only == null ? Long.getLong("flinkdbscan.histories", count) : only + 1;
        for (long seed = only == null ? 0 : only; seed < end; seed++) {
            try {
                history.run(new SplittableRandom(seed));
            } catch (Exception | AssertionError e) {
                throw new AssertionError("with -Dflinkdbscan.seed=" + seed + ": " + e.getMessage(), e);
            }
        }
    }

    /** For the inner loops, where AssertJ would take most of the time. */
    public static void check(boolean holds, Supplier<String> rule) {
        if (!holds) {
            throw new AssertionError(rule.get());
        }
    }
}
