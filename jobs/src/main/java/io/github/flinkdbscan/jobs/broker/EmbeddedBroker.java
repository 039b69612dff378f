package io.github.flinkdbscan.jobs.broker;

import io.github.flinkdbscan.formats.row.Limits;
import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.flink.PrivateFolder;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A real one-node Kafka in this process, on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final int port;
    private final OnExit shutdown;

    /** Port 0 takes a free one. A folder that a broker used before keeps its topics. */
    public EmbeddedBroker(int wantedPort, Path data, Map<String, String> overrides) throws Exception {
        boolean usedBefore = Files.exists(data.resolve("meta.properties"));
        PrivateFolder.claim(data, "--data-dir", entry -> usedBefore && isHarmless(entry));
        int controllerPort;
        try (ServerSocket own = new ServerSocket(wantedPort, 1, InetAddress.getLoopbackAddress());
                ServerSocket controller = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = own.getLocalPort();
            controllerPort = controller.getLocalPort();
        } catch (BindException e) {
            throw new IOException(
                    "port " + wantedPort + " can't be used (" + e.getMessage() + "); choose another with --port", e);
        }
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "process.roles", "broker,controller",
                "node.id", "1",
                "controller.quorum.voters", "1@" + HOST + ":" + controllerPort,
                "controller.listener.names", "CONTROLLER",
                "listeners", "CLIENT://" + servers() + ",CONTROLLER://" + HOST + ":" + controllerPort,
                "inter.broker.listener.name", "CLIENT",
                "listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "log.dirs", data.toString(),
                "group.initial.rebalance.delay.ms", "0",
                "log.cleaner.dedupe.buffer.size", "4194304"));
        Stream.of(
                        "offsets.topic.replication.factor",
                        "offsets.topic.num.partitions",
                        "transaction.state.log.replication.factor",
                        "transaction.state.log.min.isr",
                        "transaction.state.log.num.partitions")
                .forEach(key -> settings.put(key, "1"));
        // So that whatever the job can read can be sent.
        settings.put("message.max.bytes", String.valueOf(Limits.MESSAGE_BYTES + (1 << 20)));
        settings.putAll(overrides);
        if (!usedBefore) {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName("CONTROLLER")
                    .setMetadataLogDirectory(data.toString())
                    .addDirectory(data.toString())
                    .run();
        }
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
        shutdown = new OnExit(() -> {
            server.shutdown();
            server.awaitShutdown();
        });
    }

    /** Kafka passes over files that it does not know, but takes every folder for a partition, and renames those of no topic. */
    private static boolean isHarmless(Path entry) throws IOException {
        if (!Files.isDirectory(entry)) {
            return true;
        }
        try (Stream<Path> files = Files.list(entry)) {
            List<String> names =
                    files.map(file -> file.getFileName().toString()).toList();
            return names.isEmpty()
                    || names.stream().anyMatch(name -> name.matches("\\d{20}\\.log.*|partition\\.metadata"));
        }
    }

    public String servers() {
        return HOST + ":" + port;
    }

    public KafkaAccess access() {
        return new KafkaAccess(servers(), new Properties());
    }

    @Override
    public void close() {
        shutdown.close();
    }
}
