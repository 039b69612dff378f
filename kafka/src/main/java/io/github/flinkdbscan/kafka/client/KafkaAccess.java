package io.github.flinkdbscan.kafka.client;

import java.io.Serializable;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** How to reach the brokers. It may hold secrets, so it is never printed. */
public final class KafkaAccess implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Pattern SECRET_KEY =
            Pattern.compile("(?i).*(password|secret|jaas|keystore\\.key|token|user\\.info).*");
    private static final Pattern JAAS_SYNTAX =
            Pattern.compile("required|requisite|sufficient|optional|username|password");

    private final String servers;
    private final Properties settings;

    public KafkaAccess(String servers, Properties settings) {
        this.servers = servers;
        this.settings = settings;
    }

    public String servers() {
        return servers;
    }

    /** All that the user gave, some of which may be for a schema registry. */
    public Properties settings() {
        return settings;
    }

    public Properties consumer() {
        return over(Map.of(
                "isolation.level",
                "read_committed",
                "allow.auto.create.topics",
                "false",
                "max.poll.records",
                "2000",
                // A partition that is resumed waits for the request that is out for the others.
                "fetch.max.wait.ms",
                "100"));
    }

    public Properties producer() {
        // The sink's own timeout of an hour is above what a broker allows by default.
        return over(Map.of("transaction.timeout.ms", "900000", "batch.size", "262144", "linger.ms", "20"));
    }

    /** Gives up soon enough for a command to answer within half a minute. */
    Properties admin() {
        Properties admin = over(Map.of());
        admin.putAll(Map.of("default.api.timeout.ms", "12000", "request.timeout.ms", "6000"));
        return admin;
    }

    /** A consumer outside any group, for looking at a topic. */
    public KafkaConsumer<byte[], byte[]> openViewer() {
        return open(consumer());
    }

    /** A viewer that also sees the records of open and aborted transactions. */
    public KafkaConsumer<byte[], byte[]> openUncommittedViewer() {
        Properties viewer = consumer();
        viewer.put("isolation.level", "read_uncommitted");
        return open(viewer);
    }

    private static KafkaConsumer<byte[], byte[]> open(Properties viewer) {
        viewer.remove("group.id");
        viewer.putAll(
                Map.of("enable.auto.commit", "false", "auto.offset.reset", "earliest", "fetch.max.wait.ms", "50"));
        return new KafkaConsumer<>(viewer, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** A client's complaint about a setting can quote it. */
    public String withoutSecrets(String message) {
        for (String key : settings.stringPropertyNames()) {
            for (String word : SECRET_KEY.matcher(key).matches()
                    ? settings.getProperty(key).split("[\\s\"';=]+", -1)
                    : new String[0]) {
                message = word.isEmpty() || JAAS_SYNTAX.matcher(word).matches()
                        ? message
                        : message.replaceAll("(?<!\\w)" + Pattern.quote(word) + "(?!\\w)", "[hidden]");
            }
        }
        return message;
    }

    private Properties over(Map<String, String> defaults) {
        Properties merged = new Properties();
        merged.putAll(defaults);
        merged.putAll(settings);
        // A client would warn of these by name, and has no use for them.
        merged.keySet().removeIf(key -> key.toString().matches("(schema\\.registry|basic\\.auth|bearer\\.auth)\\..*"));
        merged.put("bootstrap.servers", servers);
        return merged;
    }
}
