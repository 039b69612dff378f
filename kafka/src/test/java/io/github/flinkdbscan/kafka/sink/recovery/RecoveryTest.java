package io.github.flinkdbscan.kafka.sink.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.kafka.client.TopicIdentity;
import io.github.flinkdbscan.operator.Windows;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is said, and whether the job stops, when a transaction's three records are no longer all there. */
class RecoveryTest {
    private final SimulatedBrokers brokers = new SimulatedBrokers();
    private final SimulatedBrokers.Transaction transaction = brokers.begin("id");
    private final List<String> warnings = new ArrayList<>();
    private final TransactionOffsets offsets;

    RecoveryTest() {
        TransactionLedger ledger = new TransactionLedger(SimulatedSink.TOPIC, List.of());
        for (int value = 0; value < 3; value++) {
            ledger.landed(0, brokers.append(new SimulatedBrokers.Written(0, value, transaction)));
        }
        offsets = ledger.seal(transaction.id);
    }

    private long settle(TopicIdentity topic, boolean accepted) throws IOException, InterruptedException {
        TransactionLedger ledger = new TransactionLedger(topic, List.of(offsets));
        long copies = ledger.settle(new Recovery<>(
                brokers.view(record -> {}),
                "out",
                new LostOutputPolicy(Windows.of(Duration.ofSeconds(1)), "stream", "job", accepted),
                warnings::add));
        assertThat(ledger.hasUnsettled()).isFalse();
        return copies;
    }

    @Test
    void abortedRecordsAreWrittenAgainAndThatIsSaid() throws Exception {
        brokers.abort("id");
        assertThat(settle(SimulatedSink.TOPIC, false)).isEqualTo(3);
        assertThat(warnings).containsExactly("A transaction on 'out' had timed out; its 3 records are written again");
    }

    @Test
    void recordThatIsLeftShowsTheAbortEvenIfTheBrokersHaveForgottenIt() throws Exception {
        brokers.forgetIds();
        brokers.deleteSome(0, 2);
        assertThatThrownBy(() -> settle(SimulatedSink.TOPIC, false))
                .isInstanceOf(OutputLost.class)
                .hasMessage(
                        "2 records are no longer in 'out', and their transaction timed out before it was committed. To go on without them, add --accept lost-output. They belong to no window");
        assertThat(settle(SimulatedSink.TOPIC, true)).isEqualTo(1);
        assertThat(warnings).singleElement().asString().contains("timed out").doesNotContain("--accept");
    }

    @Test
    void withNoRecordLeftTheBrokersMemoryOfTheAbortStopsTheJob() {
        brokers.abort("id");
        brokers.deleteSome(0, 3);
        assertThatThrownBy(() -> settle(SimulatedSink.TOPIC, false))
                .isInstanceOf(OutputLost.class)
                .hasMessageStartingWith("3 records");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void abortOfALaterTransactionOrProducerWithTheSameIdProvesNothing(boolean forgotten) throws Exception {
        brokers.commit(transaction.id);
        brokers.deleteSome(0, 3);
        if (forgotten) {
            brokers.forgetIds();
        }
        brokers.begin("id");
        brokers.abort("id");
        assertThat(settle(SimulatedSink.TOPIC, false)).isZero();
        assertThat(warnings).singleElement().asString().contains("nothing shows whether they were committed");
    }

    @Test
    void offsetsOfAnotherTopicAreNeverCopied() throws Exception {
        brokers.forgetIds();
        assertThat(settle(new TopicIdentity("cluster", "made anew"), false)).isZero();
        assertThat(warnings).singleElement().asString().startsWith("3 records are no longer");
    }
}
