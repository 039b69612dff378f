package io.github.flinkdbscan.jobs.inspect;

import io.github.flinkdbscan.formats.doubt.Evidence;
import io.github.flinkdbscan.formats.doubt.SampleChecks;
import io.github.flinkdbscan.formats.fields.InputOptions;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.BadRecord;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The first and the newest messages of a topic, as {@code stream} samples them. */
public record InspectedTopic(String topic, List<Message> messages, Messages format, Consumer<String> notes)
        implements InspectedInput {
    @Override
    public Outline outline(InputOptions options) throws IOException {
        return outlineOf(options.plan(format));
    }

    private Outline outlineOf(ReadPlan plan) throws IOException {
        return new Outline(
                "the topic " + topic + " (" + messages.size() + " of its first and newest messages)",
                messages.stream()
                        .map(message -> format.describe(message.value()))
                        .distinct()
                        .limit(5)
                        .collect(Collectors.joining("; ")),
                Survey.fieldsOf(Message.inputOf(messages, plan), plan.each()));
    }

    @Override
    public Surveyed survey(InputOptions options) throws IOException {
        ReadPlan plan;
        try {
            plan = Message.survey(messages, options.plan(format), warning -> notes.accept("warning: " + warning));
        } catch (BadRecord e) {
            throw new IOException(e.detail(), e);
        }
        if (plan == null) {
            throw new IOException("the topic has no records");
        }
        Evidence evidence = Message.evidenceOf(messages, plan, JUDGED_RECORDS);
        MessageDecoder decoder = new MessageDecoder(plan);
        return new Surveyed(
                outlineOf(plan),
                plan,
                evidence.binding(),
                SampleChecks.doubtsOf(Evidence.TOPIC, evidence),
                action -> {
                    messages.forEach(message -> decoder.decode(message, action));
                    return List.of();
                },
                new Sources(topic, List.of()));
    }
}
