package io.github.flinkdbscan.formats.value;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Times that are counted in 100 ns from long ago. Their size is that of epoch nanoseconds, so they are read only on request. */
public enum Ticks {
    /** .NET's, from the year 1. They have no zone. */
    DOTNET("ticks", 62_135_596_800L),
    /** Windows's, from 1601 in UTC. */
    FILETIME("filetime", 11_644_473_600L);

    private static final long PER_SECOND = 10_000_000;

    /** As a user gives it for the time format. */
    public final String word;

    private final long secondsBeforeEpoch;

    Ticks(String word, long secondsBeforeEpoch) {
        this.word = word;
        this.secondsBeforeEpoch = secondsBeforeEpoch;
    }

    static @Nullable Ticks named(@Nullable String format) {
        return Arrays.stream(values())
                .filter(ticks -> ticks.word.equals(format))
                .findFirst()
                .orElse(null);
    }

    public Instant toInstant(long ticks, ZoneId zone) {
        return LocalDateTime.ofEpochSecond(
                        Math.floorDiv(ticks, PER_SECOND) - secondsBeforeEpoch,
                        (int) Math.floorMod(ticks, PER_SECOND) * 100,
                        ZoneOffset.UTC)
                .atZone(this == DOTNET ? zone : ZoneOffset.UTC)
                .toInstant();
    }
}
