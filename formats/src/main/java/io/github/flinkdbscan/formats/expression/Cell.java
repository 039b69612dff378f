package io.github.flinkdbscan.formats.expression;

/** A field's value as it was written. Whether it is a number, a truth or just text shows from what is done with it. */
record Cell(String text) {
    @Override
    public String toString() {
        return text;
    }
}
