package io.github.flinkdbscan.operator.internal.settings;

import java.io.Serializable;

/** Tells the stages whether the job reads their rejections. The job can say so after the stages are made, until it is submitted. */
public final class RejectionReaders implements Serializable {
    private static final long serialVersionUID = 1L;

    private boolean any;

    public void add() {
        any = true;
    }

    public boolean isEmpty() {
        return !any;
    }
}
