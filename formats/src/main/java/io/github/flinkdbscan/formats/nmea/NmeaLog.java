package io.github.flinkdbscan.formats.nmea;

import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Content;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Lines;
import io.github.flinkdbscan.formats.row.Nest;
import io.github.flinkdbscan.formats.row.OtherKind;
import io.github.flinkdbscan.formats.row.Rows;
import io.github.flinkdbscan.formats.row.Tree;
import io.github.flinkdbscan.formats.value.Degrees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A log of NMEA 0183. The sentences of one moment are one fix.
 *
 * @param checksums whether the log has them, so that a sentence without one was cut short
 */
public record NmeaLog(boolean checksums) implements Format {
    /** Fixes that may wait for the log's first date. */
    private static final int UNDATED = 10_000;

    private static final Duration HALF_A_DAY = Duration.ofHours(12);

    /** Null unless the first lines are mostly sentences, or some start with one whose checksum holds. */
    public static @Nullable NmeaLog of(List<String> head, Consumer<String> notes) throws IOException {
        List<Sentence> sentences = head.stream()
                .filter(line -> line.length() <= Sentence.LONGEST && !line.startsWith("{"))
                .map(Sentence::in)
                .filter(Objects::nonNull)
                .toList();
        long proven = head.stream()
                .filter(line -> line.length() <= Sentence.LONGEST && line.startsWith("$"))
                .map(Sentence::in)
                .filter(sentence ->
                        sentence != null && sentence.hasPosition() && sentence.checked() && sentence.intact())
                .count();
        if ((proven < 2
                        && 2L * sentences.size()
                                <= head.stream().filter(line -> !line.isBlank()).count())
                || sentences.stream().noneMatch(sentence -> sentence.hasPosition() || sentence.isAis())) {
            return null;
        }
        if (sentences.stream().noneMatch(Sentence::hasPosition)) {
            throw new OtherKind(
                    "it is AIS as AIVDM sentences, which are not read; decode them to CSV or JSON first, as gpsdecode does");
        }
        if (sentences.stream().anyMatch(Sentence::isAis)) {
            notes.accept("its AIVDM sentences, of other ships, are not read");
        }
        return new NmeaLog(2 * sentences.stream().filter(Sentence::checked).count() > sentences.size());
    }

    /** Gives a row with every field that a fix can have, to choose the fields of a log that starts with none. */
    public static void readModel(Rows rows) {
        rows.startMessage(0);
        rows.addOrReject(
                tree -> {
                    tree.open(null, Nest.OBJECT);
                    tree.value("time", Instant.parse("2020-01-01T00:00:00Z"));
                    tree.value("clock", "00:00:00");
                    Stream.of("lat", "lon", "altitude", "course", "hdop", "knots", "satellites")
                            .forEach(name -> tree.value(name, 1.0));
                    tree.close();
                },
                null);
    }

    @Override
    public String describe() {
        return "NMEA 0183";
    }

    @Override
    public void read(Content file, Rows rows) throws IOException {
        Fixes fixes = new Fixes(rows);
        try (Lines lines = new Lines(file.bytes(), Sentence.LONGEST)) {
            long number = 1;
            for (byte[] line = lines.next(); line != null; line = lines.next(), number++) {
                Sentence sentence = Sentence.in(
                        new String(line, 0, Math.min(line.length, Sentence.LONGEST), StandardCharsets.ISO_8859_1));
                if (sentence != null && sentence.intact() && (sentence.checked() || !checksums)) {
                    fixes.add(sentence, line, number);
                } else if (sentence != null && sentence.hasPosition()) {
                    rows.startMessage(number);
                    rows.reject(
                            BadRecord.malformed(
                                    sentence.checked()
                                            ? "the sentence fails its checksum"
                                            : "the sentence is cut short of its checksum"),
                            line);
                }
            }
        }
        fixes.giveAllBut(0);
    }

    private static final class Fix {
        final @Nullable LocalTime clock;
        final Map<String, String> more = new TreeMap<>();
        Sentence best;
        byte[] raw;
        long line;

        @Nullable
        LocalDate date;

        Fix(Sentence first, byte[] raw, long line) {
            clock = first.clock();
            best = first;
            this.raw = raw;
            this.line = line;
        }
    }

    /** Gathers sentences into fixes, and dates each by the nearest sentence that has a date. */
    private static final class Fixes {
        private final Rows rows;
        private final Deque<Fix> waiting = new ArrayDeque<>();
        private @Nullable LocalDateTime latest;

        Fixes(Rows rows) {
            this.rows = rows;
        }

        void add(Sentence sentence, byte[] raw, long line) {
            LocalTime clock = sentence.clock();
            // A receiver with no fix may not know the date either.
            LocalDate date = sentence.hasPosition() && !sentence.isValid() ? null : sentence.date();
            Fix fix = waiting.peekLast();
            if (sentence.hasPosition()) {
                if (fix == null
                        || !Objects.equals(fix.clock, clock)
                        || (fix.best.fields().get(0).equals(sentence.fields().get(0)) && differs(fix, sentence))) {
                    giveAllBut(latest == null ? UNDATED : 0);
                    fix = new Fix(sentence, raw, line);
                    waiting.add(fix);
                } else if (!fix.best.isValid() && sentence.isValid()) {
                    fix.best = sentence;
                    fix.raw = raw;
                    fix.line = line;
                }
                fix.date = date == null ? fix.date : date;
                if (sentence.type().equals("RMC")) {
                    fix.more.putAll(Map.of("knots", sentence.field(7), "course", sentence.field(8)));
                } else if (sentence.type().equals("GGA")) {
                    fix.more.putAll(Map.of(
                            "satellites", sentence.field(7), "hdop", sentence.field(8), "altitude", sentence.field(9)));
                }
            }
            if (date != null && clock != null) {
                latest = date.atTime(clock);
            }
        }

        /** The same kind of sentence again within a second is another fix, unless it only repeats. */
        private static boolean differs(Fix fix, Sentence sentence) {
            return !fix.best.fields().equals(sentence.fields()) || !sentence.isValid();
        }

        void giveAllBut(int kept) {
            while (waiting.size() > kept) {
                Fix fix = waiting.remove();
                rows.startMessage(fix.line);
                rows.addOrReject(tree -> write(fix, tree), fix.raw);
            }
        }

        private void write(Fix fix, Tree tree) throws BadRecord {
            if (!fix.best.isValid()) {
                throw BadRecord.noFix("the receiver has no fix");
            }
            double lat = fix.best.degrees(Degrees.LATITUDE);
            double lon = fix.best.degrees(Degrees.LONGITUDE);
            LocalDateTime time = timeOf(fix);
            tree.open(null, Nest.OBJECT);
            if (time != null) {
                tree.value("time", time.toInstant(ZoneOffset.UTC));
            }
            tree.value("clock", fix.clock == null ? null : DateTimeFormatter.ISO_LOCAL_TIME.format(fix.clock));
            tree.value("lat", lat);
            tree.value("lon", lon);
            fix.more.forEach(tree::value);
            tree.close();
        }

        private @Nullable LocalDateTime timeOf(Fix fix) {
            if (fix.clock == null || latest == null) {
                return null;
            }
            LocalDateTime time =
                    Objects.requireNonNullElse(fix.date, latest.toLocalDate()).atTime(fix.clock);
            Duration since = Duration.between(latest, time);
            latest = fix.date == null && since.abs().compareTo(HALF_A_DAY) > 0
                    ? time.plusDays(since.isNegative() ? 1 : -1)
                    : time;
            return latest;
        }
    }
}
