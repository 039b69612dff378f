package io.github.flinkdbscan.example;

import io.github.flinkdbscan.engine.Role;
import io.github.flinkdbscan.operator.Dbscan;
import java.time.Duration;
import org.apache.flink.streaming.api.datastream.DataStream;

/** The README's example of a library user's job. */
public final class Crowds {
    /** A record type of the user's own. */
    public record Ping(String bus, long time, double lat, double lon) {}

    private Crowds() {}

    public static DataStream<String> find(DataStream<Ping> pings) {
        Dbscan<Ping> dbscan = Dbscan.gps(Ping::lat, Ping::lon)
                .window(Duration.ofMinutes(1))
                .eps(100)
                .minPoints(3)
                .build();
        return dbscan.cluster(pings)
                .assignments()
                .filter(a -> a.role() != Role.NOISE)
                .map(a -> a.record().bus() + " is in crowd " + a.cluster());
    }
}
