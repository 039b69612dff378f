package io.github.flinkdbscan.formats.message;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.RowDecoder;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Rows;
import java.util.function.Consumer;

/** Turns each message into the readings and rejects of its positions. Not thread-safe. */
public final class MessageDecoder {
    private final Format format;
    private final boolean withOwnFields;
    private final Rows rows;
    private Message current = new Message(null, null, 0, 0, 0);
    private Consumer<ReadResult> out = result -> {};

    /** Takes a decoding that has been surveyed. */
    public MessageDecoder(ReadPlan plan) {
        format = plan.format();
        withOwnFields = Message.areOwnFieldsUsed(plan.fields());
        rows = Rows.of(
                plan.each(),
                new RowDecoder(plan)
                        .into(
                                (line, index) -> Origin.of(current.partition(), current.offset(), 0, index),
                                result -> out.accept(result)));
    }

    /** Throws {@link Registry.Unavailable}, having given nothing, if its schema can't be had just now. */
    public void decode(Message message, Consumer<ReadResult> action) {
        current = message;
        out = action;
        message.readInto(rows, format, withOwnFields);
    }
}
