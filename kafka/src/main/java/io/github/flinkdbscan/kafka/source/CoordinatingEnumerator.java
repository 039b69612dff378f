package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.NameLease;
import io.github.flinkdbscan.kafka.compat.ConnectorEnumerator;
import io.github.flinkdbscan.kafka.time.ProgressBoard;
import io.github.flinkdbscan.kafka.time.ReaderProgress;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.jspecify.annotations.Nullable;

/** Deals out the partitions as the connector does, holds the job's name, and is where the readers hear of each other. */
final class CoordinatingEnumerator implements SplitEnumerator<TimedSplit, ConnectorEnumerator.State> {
    private final ConnectorEnumerator connector;
    private final SplitEnumeratorContext<TimedSplit> context;

    private final LeaseKeeper lease;
    private final Set<Integer> starting = new HashSet<>();
    private boolean mayStart;

    // These are not in checkpoints: after a restore the readers tell them again.
    private @Nullable ProgressBoard board;
    private String fields = "";
    private TimeChoice time = TimeChoice.OPEN;

    CoordinatingEnumerator(
            ConnectorEnumerator connector, SplitEnumeratorContext<TimedSplit> context, Supplier<NameLease> leases) {
        this.connector = connector;
        this.context = context;
        lease = new LeaseKeeper(
                leases,
                () -> context.runInCoordinatorThread(this::letStart),
                failure -> context.runInCoordinatorThread(() -> {
                    throw failure;
                }));
    }

    private void letStart() {
        mayStart = true;
        starting.forEach(reader -> send(reader, new Events.MayStart()));
        starting.clear();
    }

    @Override
    public void start() {
        connector.start();
        lease.start();
    }

    @Override
    public void handleSourceEvent(int reader, SourceEvent event) {
        if (event instanceof Events.Starting) {
            starting.add(reader);
            if (mayStart) {
                letStart();
            }
        } else if (event instanceof Events.OwnProgress report) {
            answer(board().report(reader, report.progress()));
        } else if (event instanceof Events.ProposeFields proposal) {
            fields = fields.isEmpty() ? proposal.choice() : fields;
            send(reader, new Events.FieldsAgreed(fields));
        } else if (event instanceof Events.ProposeTime proposal) {
            time = time.isSettled() ? time : proposal.choice();
            send(reader, new Events.TimeAgreed(time));
        } else if (event instanceof Events.Ending ending) {
            answer(board().leave(reader, ending.progress()));
            send(reader, new Events.MayEnd());
        }
    }

    /** Made at first use, since a scheduler may settle the parallelism only after the enumerator has started. */
    private ProgressBoard board() {
        if (board == null) {
            board = new ProgressBoard(context.currentParallelism());
        }
        return board;
    }

    private void answer(Map<Integer, ReaderProgress> answers) {
        answers.forEach((reader, others) -> send(reader, new Events.OthersProgress(others)));
    }

    /** One that has just failed can't be reached, and will ask again. */
    private void send(int reader, SourceEvent event) {
        if (context.registeredReaders().containsKey(reader)) {
            context.sendEventToSourceReader(reader, event);
        }
    }

    /** Flink calls this for every reader that is to start again, also with no splits. */
    @Override
    public void addSplitsBack(List<TimedSplit> splits, int reader) {
        connector.addBack(splits.stream().map(TimedSplit::range).toList(), reader);
        starting.remove(reader);
        answer(board().forget(reader));
    }

    @Override
    public void addReader(int reader) {
        connector.addReader(reader);
    }

    /** Partitions are dealt out unasked. */
    @Override
    public void handleSplitRequest(int reader, @Nullable String host) {}

    @Override
    public ConnectorEnumerator.State snapshotState(long checkpointId) throws Exception {
        return connector.snapshot(checkpointId);
    }

    @Override
    public void close() throws IOException {
        lease.close();
        connector.close();
    }
}
