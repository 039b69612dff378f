package io.github.flinkdbscan.kafka.sink;

import io.github.flinkdbscan.kafka.compat.ConnectorWriter;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionOffsets;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/** The connector's state of a writer, with the offsets of transactions that may not have been committed. */
record WriterState(ConnectorWriter.State connector, List<TransactionOffsets> uncommitted) {
    /** The offsets, then the connector's own version and bytes. State of format 1 is the connector's alone. */
    record Serializer(SimpleVersionedSerializer<ConnectorWriter.State> connector)
            implements SimpleVersionedSerializer<WriterState> {
        /** Far above the connector's own versions. */
        private static final int VERSION = 1002;

        private static final int LAST_OF_CONNECTOR = 2;

        @Override
        public int getVersion() {
            return VERSION;
        }

        @Override
        public byte[] serialize(WriterState state) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(bytes);
            out.writeInt(state.uncommitted().size());
            for (TransactionOffsets offsets : state.uncommitted()) {
                offsets.write(out);
            }
            out.writeInt(connector.getVersion());
            out.write(connector.serialize(state.connector()));
            return bytes.toByteArray();
        }

        @Override
        public WriterState deserialize(int version, byte[] bytes) throws IOException {
            if (version <= LAST_OF_CONNECTOR) {
                return new WriterState(connector.deserialize(version, bytes), List.of());
            }
            if (version != VERSION) {
                throw new IOException(
                        "the saved sink state has version " + version + ", and this job reads " + VERSION);
            }
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
            List<TransactionOffsets> uncommitted = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                uncommitted.add(TransactionOffsets.read(in));
            }
            return new WriterState(connector.deserialize(in.readInt(), in.readAllBytes()), uncommitted);
        }
    }
}
