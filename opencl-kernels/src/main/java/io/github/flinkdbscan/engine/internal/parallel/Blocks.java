package io.github.flinkdbscan.engine.internal.parallel;

import java.util.stream.IntStream;

/** A parallel loop in blocks, which stays on the calling thread when there is only one. */
public final class Blocks {
    public static final int SIZE = 1 << 14;

    /** The work for one block. */
    public interface Body {
        void run(int from, int to);
    }

    private Blocks() {}

    public static void forEach(int count, Body body) {
        forEach(count, SIZE, body);
    }

    /** Of several failures the first block's is thrown, as it would be by a plain loop. */
    public static void forEach(int count, int size, Body body) {
        if (count <= size) {
            body.run(0, count);
            return;
        }
        RuntimeException[] failures = new RuntimeException[(count - 1) / size + 1];
        IntStream.range(0, failures.length).parallel().forEach(block -> {
            try {
                body.run(block * size, (int) Math.min(count, (block + 1L) * size));
            } catch (RuntimeException e) {
                failures[block] = e;
            }
        });
        for (RuntimeException failure : failures) {
            if (failure != null) {
                throw failure;
            }
        }
    }
}
