package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Format;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a file with the schema of a topic's binary messages. In a replay they are for a capture. */
final class SchemaFileFlags {
    private static final int SCHEMA_BYTES = 16 << 20;

    @Option(
            names = "--schema",
            paramLabel = "FILE",
            description =
                    "For a topic's messages: an Avro schema, a Protobuf descriptor set, or a .proto file with no imports of its own.")
    private @Nullable Path schema;

    @Option(names = "--message", paramLabel = "NAME", description = "The Protobuf message, if --schema has several.")
    private @Nullable String message;

    boolean isGiven() {
        return schema != null;
    }

    void requireSound() {
        if (message != null && schema == null) {
            throw new IllegalArgumentException(
                    "--message goes with --schema; a registry's messages name their own types");
        }
    }

    Messages format(InputOptions options, @Nullable Registry registry) throws IOException {
        return new Messages(
                schema != null ? read(schema) : registry == null ? Messages.table(options) : null, registry);
    }

    private Format read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Messages.ofSchema(in.readNBytes(SCHEMA_BYTES), message);
        } catch (BadRecord e) {
            throw new IOException(file + ": " + e.detail(), e);
        }
    }
}
