package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that reach a Kafka cluster. */
final class KafkaFlags {
    @Option(
            names = "--bootstrap-servers",
            required = true,
            paramLabel = "HOST:PORT",
            description = "One broker, or several with commas between.")
    private String servers = "";

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "Kafka client settings, such as for SASL and TLS, as a properties file.")
    private @Nullable Path settings;

    KafkaAccess access() throws IOException {
        Properties properties = new Properties();
        if (settings != null) {
            properties.load(new StringReader(Files.readString(settings).replace("\uFEFF", "")));
        }
        return new KafkaAccess(servers, properties);
    }
}
