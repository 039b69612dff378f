package io.github.flinkdbscan.jobs.cli;

/** For which of its windows a record is written. */
enum Emit {
    ALL,
    NEWEST,
    NONE
}
