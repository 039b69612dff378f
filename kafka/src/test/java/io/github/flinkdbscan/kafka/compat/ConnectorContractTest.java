package io.github.flinkdbscan.kafka.compat;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.kafka.client.KafkaAccess;
import io.github.flinkdbscan.kafka.sink.recovery.TransactionId;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.flink.connector.kafka.sink.internal.TransactionAbortStrategyImpl;
import org.apache.flink.connector.kafka.sink.internal.TransactionNamingStrategyImpl;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.UnknownProducerIdException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What this package assumes of the connector and of Flink. After an upgrade, a failure here names what to look at. */
class ConnectorContractTest {
    private static final SinkSettings SETTINGS = new SinkSettings(
            new KafkaAccess("127.0.0.1:1", new Properties()), "out", "prefix", DeliveryGuarantee.EXACTLY_ONCE);
    private static final TransactionId ID = new TransactionId(7, (short) 3, "id");

    private static final class Probe extends ConnectorSink<String> {
        Probe() {
            super(SETTINGS);
        }

        @Override
        public SinkWriter<String> createWriter(WriterInitContext context) {
            throw new UnsupportedOperationException("the job is never run");
        }

        @Override
        public Committer<Transaction> createCommitter(CommitterInitContext context) {
            throw new UnsupportedOperationException("the job is never run");
        }
    }

    @Test
    void hiddenMembersOfTheWriterAreThere() throws ReflectiveOperationException {
        ConnectorWriter.Hidden hidden = ConnectorWriter.Hidden.find();
        assertThat(hidden.constructor().getDeclaringClass().getDeclaredConstructors())
                .hasSize(1);
        assertThat(hidden.adminClient().getType()).isEqualTo(AdminClient.class);
        assertThat(hidden.abortStrategy().invoke(SinkSettings.NAMING)).isEqualTo(TransactionAbortStrategyImpl.LISTING);
        assertThat(hidden.namingStrategy().invoke(SinkSettings.NAMING))
                .isEqualTo(TransactionNamingStrategyImpl.POOLING);
        assertThat(WriterInitContext.class.getMethod("metadataConsumer").getReturnType())
                .isEqualTo(Optional.class);
    }

    /** A further field may be needed to tell transactions apart, or to resume one. */
    @Test
    void transactionIsItsThreeIdsAndAProducer() {
        assertThat(KafkaCommittable.class.getDeclaredFields())
                .extracting(Field::getName)
                .containsExactlyInAnyOrder("producerId", "epoch", "transactionalId", "producer");
    }

    /** A new version or new bytes are a new state format for us too. */
    @Test
    void storedFormsAreThoseOfTheReleases() throws IOException {
        SimpleVersionedSerializer<Transaction> transactions = new Probe().getCommittableSerializer();
        byte[] bytes = HexFormat.of().parseHex("0003" + "0000000000000007" + "00026964");
        assertThat(transactions.deserialize(1, bytes).id()).isEqualTo(ID);
        assertThat(transactions.serialize(transactions.deserialize(1, bytes))).isEqualTo(bytes);
        assertThat(transactions.getVersion()).isEqualTo(1);
        assertThat(ConnectorWriter.State.serializer(SETTINGS).getVersion()).isEqualTo(2);
        assertThat(ConnectorEnumerator.State.serializer().getVersion()).isEqualTo(3);

        PartitionRange range = new PartitionRange(new TopicPartition("t", 2), 5, Long.MAX_VALUE);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        range.write(new DataOutputStream(out));
        assertThat(HexFormat.of().formatHex(out.toByteArray()))
                .isEqualTo("00000000" + "000174" + "00000002" + "0000000000000005" + "8000000000000000");
        assertThat(PartitionRange.read(new DataInputStream(new ByteArrayInputStream(out.toByteArray()))))
                .isEqualTo(range);
    }

    @Test
    void partitionThatIsFoundLaterStartsAtZero() {
        assertThat(PartitionRange.of(new KafkaPartitionSplit(
                                new TopicPartition("t", 0), KafkaPartitionSplit.EARLIEST_OFFSET))
                        .offset())
                .isZero();
    }

    @Test
    void writerAndCommitterAreKeptTogetherAlsoWhenUnchained() {
        StreamExecutionEnvironment env = new StreamExecutionEnvironment().disableOperatorChaining();
        env.fromData("a").sinkTo(new Probe()).uid("sink");
        assertThat(env.getStreamGraph().getStreamNodes())
                .filteredOn(node -> node.getOperatorName().matches(".*(Writer|Committer)"))
                .extracting(node -> node.getCoLocationGroup())
                .containsExactly("prefix", "prefix");
    }

    @Test
    void channelKeepsWhatWasSentForTheCommitterOfTheSameAttemptAlone() {
        List<String> received = new ArrayList<>();
        CommitterChannel.Sender<String> sender = new CommitterChannel.Sender<>(SETTINGS, task(0));
        sender.send("before it opened");
        try (CommitterChannel.Receiver<String> own = new CommitterChannel.Receiver<>(SETTINGS, task(0));
                CommitterChannel.Receiver<String> later = new CommitterChannel.Receiver<>(SETTINGS, task(1))) {
            sender.send("before the writer closed");
            sender.close();
            later.drain(received::add);
            assertThat(received).isEmpty();
            own.drain(received::add);
        }
        assertThat(received).containsExactly("before it opened", "before the writer closed");
    }

    private static TaskInfo task(int attempt) {
        return new TaskInfoImpl("sink", 1, 0, 1, attempt);
    }

    static Stream<Arguments> answers() {
        return Stream.of(
                Arguments.of(null, "committed " + ID),
                Arguments.of(new ProducerFencedException(""), "refused " + ID),
                Arguments.of(new InvalidTxnStateException(""), "refused " + ID),
                Arguments.of(new UnknownProducerIdException(""), "refused " + ID),
                Arguments.of(new KafkaException(new InvalidPidMappingException("")), "refused " + ID),
                Arguments.of(new org.apache.kafka.common.errors.TimeoutException(""), "retryLater"),
                Arguments.of(new KafkaException(""), "signalFailedWithUnknownReason"));
    }

    /** The connector's own committer, on a producer whose commit fails as the brokers would make it. */
    @ParameterizedTest
    @MethodSource("answers")
    @SuppressWarnings("unchecked")
    void everyAnswerToACommitReachesTheListenerOrFlink(RuntimeException answer, String expected) throws Exception {
        List<String> heard = new ArrayList<>();
        Transaction transaction = new Transaction(new KafkaCommittable(ID.producerId(), ID.epoch(), ID.name(), null));
        Committer.CommitRequest<Transaction> request = (Committer.CommitRequest<Transaction>) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Committer.CommitRequest.class},
                (proxy, method, arguments) -> {
                    if (method.getReturnType() == void.class) {
                        heard.add(method.getName());
                    }
                    return method.getReturnType() == int.class ? (Object) 0 : transaction;
                });
        Properties producer = SETTINGS.access().producer();
        producer.putAll(
                Map.of("key.serializer", ByteArraySerializer.class, "value.serializer", ByteArraySerializer.class));
        try (ConnectorCommitter committer = new ConnectorCommitter(new KafkaCommitter(
                producer, "prefix", 0, 0, true, (settings, id) -> new Answering(settings, id, answer)))) {
            committer.commit(request, new ConnectorCommitter.Listener() {
                @Override
                public void onCommitted(TransactionId id) {
                    heard.add("committed " + id);
                }

                @Override
                public void onRefused(TransactionId id, Throwable cause) {
                    heard.add("refused " + id);
                }
            });
        }
        assertThat(heard).containsExactly(expected);
    }

    /** It sends nothing. */
    private static final class Answering extends FlinkKafkaInternalProducer<byte[], byte[]> {
        private final RuntimeException answer;

        Answering(Properties settings, String id, RuntimeException answer) {
            super(settings, id);
            this.answer = answer;
        }

        @Override
        public void resumeTransaction(long producerId, short epoch) {}

        @Override
        public void commitTransaction() {
            if (answer != null) {
                throw answer;
            }
        }
    }

    /** The wrapper must pass on whatever the connector's enumerator may call, and a new default method would not be. */
    @Test
    void contextOfAnEnumeratorHasNoMethodThatIsNotPassedOn() {
        Set<String> passedOn = Arrays.stream(MappedContext.class.getDeclaredMethods())
                .map(Method::getName)
                .collect(Collectors.toSet());
        assertThat(SplitEnumeratorContext.class.getMethods())
                .extracting(Method::getName)
                .filteredOn(name -> !passedOn.contains(name))
                .containsOnly("assignSplit", "registeredReadersOfAttempts", "setIsProcessingBacklog");
    }
}
