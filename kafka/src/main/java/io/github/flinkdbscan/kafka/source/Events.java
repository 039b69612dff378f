package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.time.ReaderProgress;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import org.apache.flink.api.connector.source.SourceEvent;

/**
 * What the readers and the enumerator tell each other. Flink restarts the job if an event is on its way to a reader as
 * that ends. So the enumerator only ever answers, and a reader ends only after {@link MayEnd}, which is its last event.
 */
final class Events {
    private Events() {}

    /** From a reader, which reads nothing until the job is known to be the only one of its name. */
    record Starting() implements SourceEvent {}

    record MayStart() implements SourceEvent {}

    /** From a reader, at a tick. It is answered once the others have moved. */
    record OwnProgress(ReaderProgress progress) implements SourceEvent {}

    record OthersProgress(ReaderProgress progress) implements SourceEvent {}

    /** From a reader: its choice of fields, or empty if it only asks whether there is one. */
    record ProposeFields(String choice) implements SourceEvent {}

    /** The first choice that any reader proposed, or empty. */
    record FieldsAgreed(String choice) implements SourceEvent {}

    /** From a reader: its choice of time. One that is not settled only asks whether there is a choice. */
    record ProposeTime(TimeChoice choice) implements SourceEvent {}

    /** The first settled choice that any reader proposed. It is not settled if none has. */
    record TimeAgreed(TimeChoice choice) implements SourceEvent {}

    /** From a reader that has read all that it should. */
    record Ending(ReaderProgress progress) implements SourceEvent {}

    record MayEnd() implements SourceEvent {}
}
