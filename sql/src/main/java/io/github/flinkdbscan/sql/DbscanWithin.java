package io.github.flinkdbscan.sql;

import java.util.List;

/** {@code DBSCAN_WITHIN(...)}: {@link Dbscan} with the further argument {@code conditions}. See {@code docs/sql.md}. */
public final class DbscanWithin extends Dbscan {
    private static final long serialVersionUID = 1L;

    /** For Flink, which gives the arguments later. */
    public DbscanWithin() {
        super(List.of("conditions"));
    }
}
