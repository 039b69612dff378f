package io.github.flinkdbscan.jobs.spool;

import io.github.flinkdbscan.formats.output.WriteFailure;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** Collects records in any order and gives them back sorted, through files when they are too many for the heap. */
public final class Spool implements Entries {
    private static final int ENTRY_OVERHEAD_BYTES = 80;
    private static final int FILE_BUFFER_BYTES = 1 << 16;

    /** A record and its place: by window, then key, then rank. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Entry(long window, String key, long rank, byte[] bytes) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            int order = Long.compare(window, other.window);
            order = order != 0 ? order : key.compareTo(other.key);
            order = order != 0 ? order : Long.compare(rank, other.rank);
            return order != 0 ? order : Arrays.compareUnsigned(bytes, other.bytes);
        }
    }

    private final Path scratch;
    private final long heapBytes;
    private final List<Entry> held = new ArrayList<>();
    private final Map<Path, Integer> runs = new LinkedHashMap<>();
    private long heldBytes;

    public Spool(Path scratch) {
        this(scratch, Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16));
    }

    Spool(Path scratch, long heapBytes) {
        this.scratch = scratch;
        this.heapBytes = heapBytes;
    }

    public synchronized void add(Entry entry) {
        held.add(entry);
        heldBytes += entry.bytes().length + ENTRY_OVERHEAD_BYTES;
        if (heldBytes > heapBytes) {
            try {
                spill();
            } catch (IOException e) {
                throw new UncheckedIOException("sorting the output in " + scratch + " failed: " + e.getMessage(), e);
            }
        }
    }

    @Override
    public synchronized void forEach(Reader reader) throws IOException {
        Collections.sort(held);
        if (runs.isEmpty()) {
            for (Entry entry : held) {
                reader.accept(entry);
            }
            return;
        }
        if (!held.isEmpty()) {
            spill();
        }
        PriorityQueue<Run> heads = new PriorityQueue<>((a, b) -> a.head.compareTo(b.head));
        try {
            for (Map.Entry<Path, Integer> run : runs.entrySet()) {
                heads.add(new Run(run.getKey(), run.getValue()));
            }
            while (!heads.isEmpty()) {
                reader.accept(heads.element().head);
                Run run = heads.remove();
                if (run.advance()) {
                    heads.add(run);
                }
            }
        } finally {
            for (Run run : heads) {
                run.in.close();
            }
        }
    }

    /** Gives the records of windows up to this one, and forgets them. */
    public synchronized void drain(long lastWindow, Reader reader) throws IOException {
        Spool later = new Spool(scratch, heapBytes);
        forEach(entry -> {
            if (entry.window() <= lastWindow) {
                reader.accept(entry);
            } else {
                later.add(entry);
            }
        });
        for (Path run : runs.keySet()) {
            Files.delete(run);
        }
        runs.clear();
        runs.putAll(later.runs);
        held.clear();
        held.addAll(later.held);
        heldBytes = later.heldBytes;
    }

    private void spill() throws IOException {
        Collections.sort(held);
        Path file = WriteFailure.createIn(scratch, "run");
        try (DataOutputStream out =
                new DataOutputStream(new BufferedOutputStream(WriteFailure.open(file, file), FILE_BUFFER_BYTES))) {
            for (Entry entry : held) {
                out.writeLong(entry.window());
                out.writeUTF(entry.key());
                out.writeLong(entry.rank());
                out.writeLong(entry.bytes().length);
                out.write(entry.bytes());
            }
        }
        runs.put(file, held.size());
        held.clear();
        heldBytes = 0;
    }

    private static final class Run {
        final DataInputStream in;
        Entry head;
        private int left;

        Run(Path file, int entries) throws IOException {
            in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file), FILE_BUFFER_BYTES));
            left = entries;
            head = read();
        }

        boolean advance() throws IOException {
            if (--left == 0) {
                in.close();
                return false;
            }
            head = read();
            return true;
        }

        private Entry read() throws IOException {
            return new Entry(in.readLong(), in.readUTF(), in.readLong(), in.readNBytes((int) in.readLong()));
        }
    }
}
