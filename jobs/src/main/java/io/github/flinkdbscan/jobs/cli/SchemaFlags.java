package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.registry.RegistryClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The flags that say where the schema of a topic's binary messages is. */
final class SchemaFlags {
    private static final int SCHEMA_BYTES = 16 << 20;

    @Option(
            names = "--schema",
            paramLabel = "FILE",
            description = "An Avro schema, a Protobuf descriptor set, or a .proto file with no imports of its own.")
    private @Nullable Path schema;

    @Option(names = "--message", paramLabel = "NAME", description = "The Protobuf message, if --schema has several.")
    private @Nullable String message;

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "For messages in Confluent's framing. Its credentials go in --kafka-config.")
    private @Nullable String registry;

    /** Flags that don't go together are wrong usage of the command. */
    Messages format(CommandSpec command, InputOptions options, KafkaAccess access) throws IOException {
        try {
            return format(options, access);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(command.commandLine(), e.getMessage(), e);
        }
    }

    private Messages format(InputOptions options, KafkaAccess access) throws IOException {
        if (message != null && schema == null) {
            throw new IllegalArgumentException(
                    "--message goes with --schema; a registry's messages name their own types");
        }
        String url =
                registry == null && schema == null ? access.settings().getProperty("schema.registry.url") : registry;
        RegistryClient client = url == null ? null : new RegistryClient(url, access.settings());
        try {
            if (client != null) {
                client.check();
            }
        } catch (Registry.Unavailable e) {
            Usage.note("warning: " + e.getMessage() + "; the job will wait for it");
        }
        return new Messages(schema != null ? read(schema) : client == null ? Messages.table(options) : null, client);
    }

    private Format read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Messages.ofSchema(in.readNBytes(SCHEMA_BYTES), message);
        } catch (BadRecord e) {
            throw new IOException(file + ": " + e.detail(), e);
        }
    }
}
