package io.github.flinkdbscan.formats.row;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Follows a document down to the arrays that hold the positions. In the path, {@code *} is any element of an array. */
abstract class EachTree implements Tree {
    /** An object or array on the path, with what is left of that and the index of its next element. */
    private record Level(String rest, boolean wildcard, AtomicInteger members) {}

    private final String path;
    private final Deque<Level> levels = new ArrayDeque<>();
    private int asideDepth;
    private int elementDepth;
    boolean found;

    EachTree(String path) {
        this.path = path;
    }

    /** Where the fields outside the arrays go. */
    abstract Tree envelope();

    /** An envelope starts: the document's, or that of an element which holds such an array itself. */
    abstract void enter();

    abstract void leave();

    /** Where the fields of the element that starts go. */
    abstract Tree startElement();

    abstract Tree element();

    abstract void endElement();

    @Override
    public final void open(@Nullable String key, Nest nest) {
        if (elementDepth > 0) {
            elementDepth++;
            element().open(key, nest);
        } else if (asideDepth == 0 && isAtElements()) {
            elementDepth = 1;
            startElement().open(null, nest);
            if (key != null && !nest.array()) {
                element().value("each.key", key);
            }
        } else if (levels.isEmpty()) {
            descend(path, true, null, nest);
        } else {
            String rest = asideDepth > 0 ? null : below(key);
            if (rest == null) {
                asideDepth++;
                envelope().open(key, nest);
            } else {
                descend(rest, !rest.isEmpty() && levels.element().rest().startsWith("*."), key, nest);
            }
        }
    }

    private void descend(String rest, boolean wildcard, @Nullable String key, Nest nest) {
        levels.push(new Level(rest, wildcard, new AtomicInteger()));
        found |= rest.isEmpty();
        if (wildcard) {
            enter();
        }
        envelope().open(key, nest);
    }

    @Override
    public final void value(@Nullable String key, @Nullable Object value) {
        if (elementDepth > 0) {
            element().value(key, value);
        } else if (asideDepth == 0 && isAtElements()) {
            startElement().value(null, value);
            endElement();
        } else if (!levels.isEmpty()) {
            // Some feeds have null where they have no elements.
            found |= asideDepth == 0 && "".equals(below(key)) && value == null;
            envelope().value(key, value);
        }
    }

    @Override
    public final void close() {
        if (elementDepth > 0) {
            element().close();
            if (--elementDepth == 0) {
                endElement();
            }
            return;
        }
        envelope().close();
        if (asideDepth > 0) {
            asideDepth--;
        } else if (levels.pop().wildcard()) {
            leave();
        }
    }

    private boolean isAtElements() {
        return !levels.isEmpty() && levels.element().rest().isEmpty();
    }

    /** What is left of the path below the next member, or null if it does not lead through that. */
    private @Nullable String below(@Nullable String key) {
        Level level = levels.element();
        String rest = level.rest();
        String step = rest.startsWith("*.")
                ? "*"
                : key == null ? FieldPath.index(level.members().getAndIncrement()) : key;
        if (!rest.regionMatches(true, 0, step, 0, step.length())) {
            return null;
        }
        return rest.length() == step.length()
                ? ""
                : rest.charAt(step.length()) == '.' ? rest.substring(step.length() + 1) : null;
    }
}
