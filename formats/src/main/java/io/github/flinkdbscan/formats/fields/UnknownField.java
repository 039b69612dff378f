package io.github.flinkdbscan.formats.fields;

import java.io.IOException;

/** An expression reads a field that the input does not have. */
public final class UnknownField extends IOException {
    private static final long serialVersionUID = 1L;

    UnknownField(String message) {
        super(message);
    }
}
