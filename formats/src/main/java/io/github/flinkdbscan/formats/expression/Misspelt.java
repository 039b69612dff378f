package io.github.flinkdbscan.formats.expression;

/** What is wrong with an expression's text, and where. */
final class Misspelt extends Exception {
    private static final long serialVersionUID = 1L;

    /** In code points from 0. */
    final int place;

    Misspelt(int place, String problem) {
        super(problem);
        this.place = place;
    }
}
