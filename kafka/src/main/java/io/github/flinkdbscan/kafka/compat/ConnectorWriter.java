package io.github.flinkdbscan.kafka.compat;

import io.github.flinkdbscan.kafka.client.Closing;
import io.github.flinkdbscan.kafka.client.RightDenied;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.connector.kafka.sink.internal.TransactionAbortStrategyImpl;
import org.apache.flink.connector.kafka.sink.internal.TransactionNamingStrategyImpl;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** The connector's writer, which here tells where each record of a transaction lands. */
public final class ConnectorWriter implements AutoCloseable {
    /** What it keeps in a checkpoint. */
    public static final class State {
        private final KafkaWriterState connector;

        State(KafkaWriterState connector) {
            this.connector = connector;
        }

        public static SimpleVersionedSerializer<State> serializer(SinkSettings settings) {
            return new MappedSerializer<>(
                    settings.sink().getWriterStateSerializer(), State::new, state -> state.connector);
        }
    }

    private final PrecommittingStatefulSinkWriter<ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>
            connector;

    /** {@code admin} is used only until this returns. {@code landed} is called on the producer's thread. */
    public ConnectorWriter(
            SinkSettings settings,
            WriterInitContext context,
            List<State> restored,
            Admin admin,
            Consumer<RecordMetadata> landed)
            throws IOException {
        List<KafkaWriterState> states =
                restored.stream().map(state -> state.connector).toList();
        connector = settings.isTransactional()
                ? transactional(settings, listening(context, landed), states, admin)
                : settings.sink().restoreWriter(context, states);
    }

    private static WriterInitContext listening(WriterInitContext context, Consumer<RecordMetadata> landed) {
        return (WriterInitContext) Proxy.newProxyInstance(
                WriterInitContext.class.getClassLoader(),
                new Class<?>[] {WriterInitContext.class},
                (proxy, method, arguments) -> method.getName().equals("metadataConsumer")
                        ? Optional.of(landed)
                        : method.invoke(context, arguments));
    }

    /**
     * It is put together by reflection to lend it an admin client: one that it opens itself is never closed, and that thread
     * keeps the job's classes loaded.
     */
    @SuppressWarnings("unchecked")
    private static PrecommittingStatefulSinkWriter<ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>
            transactional(SinkSettings settings, WriterInitContext context, List<KafkaWriterState> states, Admin admin)
                    throws IOException {
        Properties producer = settings.access().producer();
        producer.put("key.serializer", ByteArraySerializer.class.getName());
        producer.put("value.serializer", ByteArraySerializer.class.getName());
        try {
            Hidden hidden = Hidden.find();
            Object writer = hidden.constructor()
                    .newInstance(
                            settings.guarantee(),
                            producer,
                            settings.prefix(),
                            context,
                            new SinkSettings.AsTheyAre(settings.topic()),
                            context.asSerializationSchemaInitializationContext(),
                            hidden.abortStrategy().invoke(SinkSettings.NAMING),
                            hidden.namingStrategy().invoke(SinkSettings.NAMING),
                            states);
            hidden.adminClient().set(writer, admin);
            hidden.initialize().invoke(writer);
            return (PrecommittingStatefulSinkWriter<ProducerRecord<byte[], byte[]>, KafkaWriterState, KafkaCommittable>)
                    writer;
        } catch (InvocationTargetException e) {
            if (RightDenied.isOfTransactionalId(e)) {
                throw RightDenied.onTransactionalIds(settings.prefix());
            }
            throw new IOException("writing to '" + settings.topic() + "' can't start", e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("the Kafka connector is not the one that this job was built with", e);
        }
    }

    /** The members of the connector that are not public. */
    record Hidden(
            Constructor<?> constructor,
            Field adminClient,
            Method initialize,
            Method abortStrategy,
            Method namingStrategy) {
        static Hidden find() throws ReflectiveOperationException {
            Class<?> writer = Class.forName(KafkaSink.class.getPackageName() + ".ExactlyOnceKafkaWriter");
            return new Hidden(
                    opened(writer.getDeclaredConstructor(
                            DeliveryGuarantee.class,
                            Properties.class,
                            String.class,
                            WriterInitContext.class,
                            KafkaRecordSerializationSchema.class,
                            SerializationSchema.InitializationContext.class,
                            TransactionAbortStrategyImpl.class,
                            TransactionNamingStrategyImpl.class,
                            Collection.class)),
                    opened(writer.getDeclaredField("adminClient")),
                    opened(writer.getDeclaredMethod("initialize")),
                    opened(TransactionNamingStrategy.class.getDeclaredMethod("getAbortImpl")),
                    opened(TransactionNamingStrategy.class.getDeclaredMethod("getImpl")));
        }

        private static <M extends AccessibleObject> M opened(M member) {
            member.setAccessible(true);
            return member;
        }
    }

    public void write(ProducerRecord<byte[], byte[]> record, SinkWriter.Context context)
            throws IOException, InterruptedException {
        connector.write(record, context);
    }

    public void flush(boolean endOfInput) throws IOException, InterruptedException {
        connector.flush(endOfInput);
    }

    /** Ends the open transaction. There is none to commit if it has no records. */
    public Optional<Transaction> prepareCommit() throws IOException, InterruptedException {
        Collection<KafkaCommittable> transactions = connector.prepareCommit();
        if (transactions.size() > 1) {
            throw new IllegalStateException("the Kafka connector made several transactions for one checkpoint");
        }
        return transactions.stream().findFirst().map(Transaction::new);
    }

    public List<State> snapshot(long checkpointId) throws IOException {
        return connector.snapshotState(checkpointId).stream().map(State::new).toList();
    }

    @Override
    public void close() {
        Closing.close(connector);
    }
}
