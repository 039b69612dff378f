package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.polygon.NamedPolygon;
import io.github.flinkdbscan.jobs.map.TileServer;
import io.github.flinkdbscan.jobs.map.live.LiveMap;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.registry.RegistryClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code watch}. */
@Command(
        name = "watch",
        description = "Serves a live map of a job's committed output, until Ctrl-C.",
        footer = "%nExample:%n  flink-dbscan watch --bootstrap-servers localhost:9092 --topic clusters --port 8080")
public final class WatchCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private KafkaFlags kafka;

    @Option(names = "--topic", required = true, paramLabel = "TOPIC", description = "The job's assignments.")
    private String topic = "";

    @Option(names = "--summary-topic", paramLabel = "TOPIC", description = "The job's summaries, for hulls and tracks.")
    private @Nullable String summaryTopic;

    @Option(names = "--alert-topic", paramLabel = "TOPIC", description = "The job's alerts.")
    private @Nullable String alertTopic;

    @Option(
            names = "--totals-topic",
            paramLabel = "TOPIC",
            description = "The job's totals, which say when a window is whole.")
    private @Nullable String totalsTopic;

    @Option(names = "--zones", paramLabel = "FILE", description = "Named GeoJSON polygons to draw.")
    private @Nullable Path zones;

    @Option(names = "--zone-name", paramLabel = "PROPERTY", description = CrowdFlags.ZONE_NAME)
    private @Nullable String zoneName;

    @Option(names = "--schema-registry", paramLabel = "URL", description = "For a job with --output-format avro.")
    private @Nullable String registryUrl;

    @Mixin
    private ServerFlags server;

    @Mixin
    private MapFlags map;

    @Override
    public Integer call() throws IOException, InterruptedException {
        InetSocketAddress address = Usage.check(spec, server::address);
        TileServer tiles = Usage.check(spec, map::tiles);
        LiveMap.Followed topics = new LiveMap.Followed(topic, summaryTopic, alertTopic, totalsTopic);
        List<NamedPolygon> areas = Usage.check(
                spec,
                () -> zones == null
                        ? List.of()
                        : AreaFile.readZones(zones, zoneName).polygons());
        KafkaAccess access = kafka.access();
        RegistryClient registry = SchemaFlags.connect(
                spec,
                registryUrl == null ? access.settings().getProperty("schema.registry.url") : registryUrl,
                access,
                topic);
        try (LiveMap live = new LiveMap(access, topics, registry, address, tiles, areas)) {
            Usage.note("The live map is at " + live.address());
            live.run();
        }
        return 0;
    }
}
