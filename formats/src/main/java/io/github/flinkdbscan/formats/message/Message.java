package io.github.flinkdbscan.formats.message;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.row.Format;
import io.github.flinkdbscan.formats.row.Rows;
import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One record of a topic. */
@SuppressWarnings("ArrayRecordComponent")
public record Message(
        byte @Nullable [] value,
        byte @Nullable [] key,
        long timestamp,
        int partition,
        long offset,
        @Nullable SchemaHeader schema) {
    public Message(byte @Nullable [] value, byte @Nullable [] key, long timestamp, int partition, long offset) {
        this(value, key, timestamp, partition, offset, null);
    }

    /** Gives its rows. The record's own parts are fields too, if the user named one of them. */
    void readInto(Rows rows, Format format, boolean withOwnFields) {
        if (withOwnFields) {
            Map<String, @Nullable Object> own = new LinkedHashMap<>();
            own.put("kafka.timestamp", timestamp < 0 ? null : Instant.ofEpochMilli(timestamp));
            own.put("kafka.key", key);
            rows.setBeside(own);
        }
        rows.startMessage(0);
        try {
            if (value == null) {
                throw BadRecord.malformed("the record has a null value").withoutPosition();
            }
            if (schema != null && format instanceof Messages messages) {
                messages.read(value, schema, rows);
            } else {
                format.read(value, 0, rows);
            }
        } catch (BadRecord e) {
            rows.reject(e, value);
        }
    }

    static boolean areOwnFieldsUsed(FieldChoice fields) {
        return fields.used().anyMatch(name -> name.startsWith("kafka."));
    }

    /** As {@link Survey#of}, for some of a topic's messages. */
    public static @Nullable ReadPlan survey(List<Message> messages, ReadPlan plan, Consumer<String> warnings)
            throws IOException, BadRecord {
        return Survey.of(inputOf(messages, plan), false, plan, warnings);
    }

    /** Up to so many records of some of a topic's messages, for the rules. Takes a plan that has been surveyed. */
    public static Evidence evidenceOf(List<Message> messages, ReadPlan plan, int records) throws IOException {
        Evidence evidence = new Evidence(plan, false);
        evidence.add(Evidence.TOPIC, inputOf(messages, plan), plan, records);
        return evidence;
    }

    public static Survey.Input inputOf(List<Message> messages, ReadPlan plan) {
        boolean own = areOwnFieldsUsed(plan.fields());
        return rows -> messages.forEach(message -> message.readInto(rows, plan.format(), own));
    }
}
