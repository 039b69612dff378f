package io.github.flinkdbscan.kafka.compat;

import java.util.function.Consumer;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.connector.kafka.sink.internal.BackchannelFactory;
import org.apache.flink.connector.kafka.sink.internal.ReadableBackchannel;
import org.apache.flink.connector.kafka.sink.internal.WritableBackchannel;

/**
 * Hands objects from a writer to the committer of the same subtask and attempt, whether or not they are chained. It is
 * the kind of channel that the connector has between the two, under another name and in the other direction.
 */
public final class CommitterChannel {
    private CommitterChannel() {}

    private static String name(SinkSettings settings) {
        return settings.prefix() + " to committer";
    }

    /** The writer's end. */
    public static final class Sender<T> implements AutoCloseable {
        private final WritableBackchannel<T> channel;

        public Sender(SinkSettings settings, TaskInfo task) {
            channel = BackchannelFactory.getInstance()
                    .getWritableBackchannel(task.getIndexOfThisSubtask(), task.getAttemptNumber(), name(settings));
        }

        public void send(T message) {
            channel.send(message);
        }

        @Override
        public void close() {
            channel.close();
        }
    }

    /** The committer's end. It also gets what was sent before it opened, or by a writer that has closed since. */
    public static final class Receiver<T> implements AutoCloseable {
        private final ReadableBackchannel<T> channel;

        public Receiver(SinkSettings settings, TaskInfo task) {
            channel = BackchannelFactory.getInstance()
                    .getReadableBackchannel(task.getIndexOfThisSubtask(), task.getAttemptNumber(), name(settings));
        }

        public void drain(Consumer<T> action) {
            for (T message = channel.poll(); message != null; message = channel.poll()) {
                action.accept(message);
            }
        }

        @Override
        public void close() {
            channel.close();
        }
    }
}
