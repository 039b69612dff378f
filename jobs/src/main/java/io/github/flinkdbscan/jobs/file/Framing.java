package io.github.flinkdbscan.jobs.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;

/** Cuts a stream of UTF-8 into records. */
interface Framing extends Serializable {
    /** Takes records until it returns false. */
    interface Visitor {
        boolean visit(byte[] record, long line);
    }

    void forEach(InputStream in, Visitor visitor) throws IOException;

    String describe();
}
