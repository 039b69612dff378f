package io.github.flinkdbscan.formats.expression;

import io.github.flinkdbscan.formats.reading.BadRecord;

/** Carries the reason why a record fails out through the library, which lets no checked exception of ours pass. */
final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final BadRecord problem;

    Failure(BadRecord problem) {
        super(problem.detail(), null, false, false);
        this.problem = problem;
    }
}
