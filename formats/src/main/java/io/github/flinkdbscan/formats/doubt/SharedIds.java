package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.reading.Reading;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows ids through an input, to find those that several vehicles have. Such an id jumps: it is in two places at once, or it moves
 * quickly to a place where it just was. A record that is out of order is passed over.
 */
final class SharedIds {

    /** Metres a second. No airliner is faster. */
    static final double FASTEST = 340;

    /** Metres. A receiver that stands still wanders by about this much. */
    private static final double LEAST_JUMP = 20;

    /** Metres a second. More slowly than this, a wandering receiver comes back to a place by chance, so only a steady rhythm counts. */
    private static final double QUICK = 5;

    /** Metres a second. A vehicle may well shuttle between two places this slowly. */
    private static final double SLOW = 1;

    private static final int REMEMBERED_PLACES = 8;
    private static final int LEAST_JUMPS = 3;
    private static final int MOST_IDS = 50_000;

    /** The group is the id's key. Its equality is written out, since this is looked up for every reading. */
    private record Address(String group, String id) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Address address && id.equals(address.id) && group.equals(address.group);
        }

        @Override
        public int hashCode() {
            return 31 * group.hashCode() + id.hashCode();
        }
    }

    private static final class Trail {
        /** Latitudes and longitudes in turn. To hold the records' own arrays would keep the garbage collector busy. */
        final double[] places = new double[2 * REMEMBERED_PLACES];

        long time = Long.MIN_VALUE;
        long steps = -1;
        long jumps;

        /** How many places back the last step came to; 0 if to none. */
        int rhythm;

        double metresFrom(int stepsBack, double[] position) {
            int at = 2 * (int) ((steps - stepsBack) % REMEMBERED_PLACES);
            return metresApart(places[at], places[at + 1], position);
        }

        boolean isShared() {
            return jumps >= LEAST_JUMPS && 2 * jumps >= steps;
        }
    }

    private final Map<Address, Trail> trails = new LinkedHashMap<>();
    private long inRhythm;
    private long impossible;

    /** Takes a further text that counts as a part of the id. */
    void add(Reading reading, String further) {
        String key = Objects.requireNonNullElse(reading.key(), "");
        Address address = new Address(
                further.isEmpty() ? key : key + "\0" + further, Objects.requireNonNullElse(reading.id(), ""));
        Trail trail = trails.get(address);
        if (trail == null && trails.size() < MOST_IDS) {
            trail = new Trail();
            trails.put(address, trail);
        }
        if (trail == null || reading.id() == null || reading.millis() < trail.time) {
            return;
        }
        trail.jumps += trail.steps >= 0 && isJump(trail, reading) ? 1 : 0;
        System.arraycopy(reading.position(), 0, trail.places, 2 * (int) (++trail.steps % REMEMBERED_PLACES), 2);
        trail.time = reading.millis();
    }

    private boolean isJump(Trail trail, Reading next) {
        double metres = trail.metresFrom(0, next.position());
        double seconds = (next.millis() - trail.time) / 1000.0;
        int before = trail.rhythm;
        trail.rhythm = 0;
        if (metres < Math.max(LEAST_JUMP, SLOW * seconds)) {
            return false;
        }
        for (int back = 1; trail.rhythm == 0 && back <= Math.min(trail.steps, REMEMBERED_PLACES - 1); back++) {
            trail.rhythm = 10 * trail.metresFrom(back, next.position()) < metres ? back : 0;
        }
        boolean steady = trail.rhythm > 0 && trail.rhythm == before;
        inRhythm += steady ? 1 : 0;
        impossible += metres > FASTEST * seconds ? 1 : 0;
        return steady || metres > FASTEST * seconds || (trail.rhythm > 0 && metres > QUICK * seconds);
    }

    /** Whether the ids jump in the steady rhythm of several vehicles that report in turn. Invented positions jump at random. */
    boolean takeTurns() {
        long steps = steps();
        return inRhythm >= LEAST_JUMPS
                && 3 * inRhythm >= 2 * (steps - 2L * trails.size())
                && (trails.size() == 1 || 4 * impossible >= steps);
    }

    /** Roughly, which is enough to judge a speed by. The cosine is a parabola here, since this runs for every record. */
    static double metresApart(double lat, double lon, double[] to) {
        double north = to[0] - lat;
        double east = Math.abs(to[1] - lon);
        east = Math.min(east, Math.abs(360 - east)) * (1 - to[0] * to[0] / (90 * 90));
        return Math.toRadians(Math.sqrt(north * north + east * east)) * Space.EARTH_RADIUS_METRES;
    }

    long steps() {
        return trails.values().stream()
                .mapToLong(trail -> Math.max(0, trail.steps))
                .sum();
    }

    long jumps() {
        return trails.values().stream().mapToLong(trail -> trail.jumps).sum();
    }

    List<String> shared() {
        return trails.entrySet().stream()
                .filter(id -> id.getValue().isShared())
                .map(id -> id.getKey().id())
                .distinct()
                .toList();
    }

    /** Whether there is more jumping than the faults of receivers explain. */
    boolean areSuspect() {
        return !shared().isEmpty() || (jumps() >= LEAST_JUMPS && 4 * jumps() >= steps());
    }

    /** Whether some ids jump while most others hardly ever do. */
    boolean areSharedOnesExceptions() {
        List<Trail> others =
                trails.values().stream().filter(trail -> !trail.isShared()).toList();
        long othersJumps = others.stream().mapToLong(trail -> trail.jumps).sum();
        // Where others jump now and then, one in a large fleet does so three times by chance.
        long telling = othersJumps == 0 ? LEAST_JUMPS : 2 * LEAST_JUMPS;
        return trails.values().stream().anyMatch(trail -> trail.isShared() && trail.jumps >= telling)
                && 2 * others.size() >= trails.size()
                && 50 * othersJumps
                        <= others.stream()
                                .mapToLong(trail -> Math.max(0, trail.steps))
                                .sum();
    }
}
