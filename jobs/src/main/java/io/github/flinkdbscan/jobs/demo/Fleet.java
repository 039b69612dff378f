package io.github.flinkdbscan.jobs.demo;

import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.formats.output.JsonRecords;
import io.github.flinkdbscan.formats.reading.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Seeded traffic on the ring roads and avenues of a made-up city. Vehicles crawl where there is a jam and so pile up;
 * jams come and go, some vehicles wait at ranks, and some drive in convoy.
 */
public final class Fleet {
    public static final int VEHICLES = 5000;
    public static final Duration PING_INTERVAL = Duration.ofSeconds(20);

    private static final double METRES_PER_DEGREE = Math.toRadians(Space.EARTH_RADIUS_METRES);
    static final double CENTRE_LAT = 52.52;
    static final double CENTRE_LON = 13.405;

    private static final int RINGS = 9;
    private static final int AVENUES = 14;
    private static final double RING_SPACING = 620;
    private static final double CRAWL = 0.06;
    private static final int JAMS = 16;
    private static final int RANKS = 7;
    private static final int CONVOYS = 4;

    /** A stretch of road on which traffic crawls for part of every cycle. */
    private record Jam(int road, double from, double length, double phase) {}

    private static final class Vehicle {
        int road;
        double along;
        double speed;
        double aside;
        boolean ignoresJams;
    }

    private final SplittableRandom random = new SplittableRandom(7);
    private final List<Jam> jams = new ArrayList<>();
    private final List<Vehicle> vehicles = new ArrayList<>();
    private final JsonRecords json = new JsonRecords(true);
    private int steps;

    Fleet() {
        for (int i = 0; i < JAMS; i++) {
            int road = randomRoad();
            jams.add(new Jam(
                    road,
                    random.nextDouble(0.1, 0.7) * length(road),
                    random.nextDouble(200, 520),
                    random.nextDouble()));
        }
        for (int group = 0; vehicles.size() < VEHICLES; group++) {
            boolean rank = group < RANKS;
            boolean convoy = !rank && group < RANKS + CONVOYS;
            int road = convoy ? random.nextInt(3, RINGS) : randomRoad();
            double along = random.nextDouble(length(road));
            double speed = rank ? 0 : convoy ? 5 : random.nextDouble(7, 14);
            for (int member = rank || convoy ? random.nextInt(30, 70) : 1;
                    member > 0 && vehicles.size() < VEHICLES;
                    member--) {
                Vehicle vehicle = new Vehicle();
                vehicle.road = road;
                vehicle.along = along + (rank ? random.nextGaussian(0, 45) : 7.0 * member);
                vehicle.aside = random.nextGaussian(0, rank ? 40 : 9);
                vehicle.speed = speed;
                vehicle.ignoresJams = convoy;
                vehicles.add(vehicle);
            }
        }
        // So that the first window already has its jams.
        IntStream.range(0, 30).forEach(step -> drive());
    }

    /** Moves every vehicle on by one interval and reports it. */
    public void ping(Instant time, BiConsumer<String, byte[]> send) {
        drive();
        for (int i = 0; i < vehicles.size(); i++) {
            Vehicle vehicle = vehicles.get(i);
            boolean ring = vehicle.road < RINGS;
            double along = vehicle.along % length(vehicle.road);
            double radius = ring ? RING_SPACING * (vehicle.road + 1) + vehicle.aside : RING_SPACING + along;
            double angle = ring
                    ? 2 * Math.PI * along / length(vehicle.road)
                    : 2 * Math.PI * vehicle.road / AVENUES + vehicle.aside / radius;
            // Bends the plan, so that it looks grown and not drawn.
            radius *= 1 + 0.09 * Math.sin(3 * angle + 1) + 0.05 * Math.sin(5 * angle);
            angle += 0.07 * Math.sin(radius / 1100);
            double lat = CENTRE_LAT + (0.8 * radius * Math.sin(angle) + random.nextGaussian(0, 5)) / METRES_PER_DEGREE;
            double lon = CENTRE_LON
                    + (1.2 * radius * Math.cos(angle) + random.nextGaussian(0, 5))
                            / METRES_PER_DEGREE
                            / Math.cos(Math.toRadians(CENTRE_LAT));
            String id = "cab-" + i;
            double[] position = {Math.round(lat * 1e6) / 1e6, Math.round(lon * 1e6) / 1e6};
            send.accept(id, json.reading(Reading.plain(time, position, id)));
        }
    }

    private void drive() {
        steps++;
        List<Jam> active = jams.stream()
                .filter(jam -> (steps / 60.0 + jam.phase()) % 1 < 0.7)
                .toList();
        for (Vehicle vehicle : vehicles) {
            double along = vehicle.along % length(vehicle.road);
            boolean jammed = !vehicle.ignoresJams
                    && active.stream()
                            .anyMatch(jam -> jam.road() == vehicle.road
                                    && along >= jam.from()
                                    && along < jam.from() + jam.length());
            vehicle.along += vehicle.speed * (jammed ? CRAWL : 1) * PING_INTERVAL.toSeconds();
        }
    }

    /** A longer road gets more of the traffic. */
    private int randomRoad() {
        while (true) {
            int road = random.nextInt(RINGS + AVENUES);
            if (random.nextDouble(length(RINGS - 1)) < length(road)) {
                return road;
            }
        }
    }

    private static double length(int road) {
        return road < RINGS ? 2 * Math.PI * RING_SPACING * (road + 1) : RING_SPACING * RINGS;
    }
}
