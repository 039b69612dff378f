package io.github.flinkdbscan.formats.row;

import io.github.flinkdbscan.formats.reading.BadRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a format puts what it reads. This finds the positions in each document and hands them on as rows. An envelope's
 * fields may follow its array, so a document with one is read twice, and is never held whole. Not thread-safe.
 */
public final class Rows {
    /** An envelope is copied for each of its elements, so it keeps little of its other arrays. */
    private static final int ENVELOPE_ELEMENTS = 8;

    private static final int OUTLINE_ELEMENTS = 50;
    private static final int ENVELOPE_FIELDS = 1 << 20;

    private static final Tree NOWHERE = new Tree() {
        @Override
        public void open(@Nullable String key, Nest nest) {}

        @Override
        public void value(@Nullable String key, @Nullable Object value) {}

        @Override
        public void text(@Nullable String key, String text) {}

        @Override
        public void close() {}
    };

    /** Takes messages that may be read later, and on another thread with its own {@link Rows}. */
    public interface Backlog {
        void add(int bytes, Consumer<Rows> reading);

        /** Returns once all have been read, and their rows given. */
        void drain();
    }

    private final @Nullable String each;
    private final boolean outline;
    private final RowSink sink;
    private final RowTree tree;
    private final RowTree besideTree = new RowTree("", 0);
    private final List<RowTree> envelopeTrees = new ArrayList<>();
    private final Row row = new Row();
    private final Row beside = new Row();
    private long line;
    private @Nullable LongSupplier lines;
    private int index;
    private boolean several;
    private @Nullable Backlog backlog;

    private Rows(@Nullable String each, boolean outline, RowSink sink) {
        this.each = each;
        this.outline = outline;
        this.sink = sink;
        tree = new RowTree("", outline ? OUTLINE_ELEMENTS : Integer.MAX_VALUE);
    }

    /** {@code each} is the path of the array whose elements are the positions, if there is one. */
    public static Rows of(@Nullable String each, RowSink sink) {
        return new Rows(each, false, sink);
    }

    /** Gives each document as one row, with only the start of its arrays, for finding out which holds positions. */
    public static Rows outlines(RowSink sink) {
        return new Rows(null, true, sink);
    }

    /** Whether a document may be larger than a record. */
    public boolean takesSnapshots() {
        return each != null || outline;
    }

    /** Fields that every row gets from here on, such as its file's name. */
    public void setBeside(Map<String, ? extends @Nullable Object> fields) {
        besideTree.start(beside).open(null, Nest.OBJECT);
        fields.forEach(besideTree::value);
    }

    public void deferTo(Backlog later) {
        backlog = later;
    }

    /** Reads a message that needs nothing but the bytes that the reading holds. The reading starts it, on the rows that it is given. */
    public void readApart(int bytes, Consumer<Rows> reading) {
        if (backlog == null) {
            reading.accept(this);
        } else {
            backlog.add(bytes, reading);
        }
    }

    /** A message starts, or a file's line or record. Its positions are numbered from 0. */
    public void startMessage(long atLine) {
        if (backlog != null) {
            backlog.drain();
        }
        line = atLine;
        lines = null;
        index = 0;
        several = false;
    }

    /** The message goes on at another line. */
    public void moveTo(long atLine) {
        line = atLine;
    }

    /** Tells that the message holds several documents. */
    public void expectSeveral() {
        several = true;
    }

    /** For a message of many lines: where to ask for the line of each element. */
    public void takeLinesFrom(LongSupplier current) {
        lines = current;
    }

    /** Throws, having given no row, if the document can't be read. */
    public void add(Document document, byte @Nullable [] raw) throws BadRecord {
        if (each != null) {
            Envelopes envelopes = new Envelopes(each);
            document.writeTo(envelopes);
            if (envelopes.found) {
                if (envelopes.fields > ENVELOPE_FIELDS) {
                    throw BadRecord.tooLarge(
                            "the envelopes have more than the limit of " + ENVELOPE_FIELDS + " fields");
                }
                document.writeTo(new Elements(each, envelopes.all.iterator()));
                return;
            }
        }
        document.writeTo(tree.start(row));
        give(several ? index : -1, raw);
    }

    /** As {@link #add}, but a document that can't be read is a reject. */
    public void addOrReject(Document document, byte @Nullable [] raw) {
        try {
            add(document, raw);
        } catch (BadRecord e) {
            reject(e, raw);
        }
    }

    public void reject(BadRecord problem, byte @Nullable [] raw) {
        sink.reject(problem, line, several ? index : -1, raw);
        index++;
    }

    private void give(int shownIndex, byte @Nullable [] raw) {
        BadRecord problem = tree.problem();
        if (problem != null && !(outline && row.size() > 0)) {
            sink.reject(problem, line, shownIndex, raw == null && row.size() > 0 ? row.toJson() : raw);
        } else {
            row.addAll(beside);
            sink.row(row, line, shownIndex, raw);
        }
        index++;
    }

    /** The first reading, which keeps all but the elements. */
    private final class Envelopes extends EachTree {
        final List<Row> all = new ArrayList<>();
        private final Deque<Row> open = new ArrayDeque<>();
        long fields;

        Envelopes(String path) {
            super(path);
        }

        @Override
        Tree envelope() {
            return envelopeTrees.get(open.size() - 1);
        }

        @Override
        void enter() {
            if (envelopeTrees.size() == open.size()) {
                envelopeTrees.add(new RowTree(Row.ENVELOPE, ENVELOPE_ELEMENTS));
            }
            Row envelope = new Row();
            envelopeTrees.get(open.size()).start(envelope);
            open.push(envelope);
            if (fields <= ENVELOPE_FIELDS) {
                all.add(envelope);
            }
        }

        @Override
        void leave() {
            // Even an empty one takes the room of a few fields.
            fields += Math.max(ENVELOPE_ELEMENTS, open.pop().size());
        }

        @Override
        Tree startElement() {
            return NOWHERE;
        }

        @Override
        Tree element() {
            return NOWHERE;
        }

        @Override
        void endElement() {}
    }

    /** The second reading, which gives each element with its envelopes, the nearest first. */
    private final class Elements extends EachTree {
        private final Iterator<Row> envelopes;
        private final Deque<Row> open = new ArrayDeque<>();

        Elements(String path, Iterator<Row> envelopes) {
            super(path);
            this.envelopes = envelopes;
        }

        @Override
        Tree envelope() {
            return NOWHERE;
        }

        @Override
        void enter() {
            open.push(envelopes.next());
        }

        @Override
        void leave() {
            open.pop();
        }

        @Override
        Tree startElement() {
            line = lines == null ? line : lines.getAsLong();
            return tree.start(row);
        }

        @Override
        Tree element() {
            return tree;
        }

        @Override
        void endElement() {
            open.forEach(row::addAll);
            give(index, null);
        }
    }
}
