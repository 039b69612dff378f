package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.fields.InferredFields;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.fields.Survey;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.reading.BadRecord;
import io.github.flinkdbscan.formats.reading.Origin;
import io.github.flinkdbscan.formats.reading.ReadFailure;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.value.Ambiguous;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A reader's decoder. The fields are chosen once for the whole job: by its saved state, else when it was submitted, else
 * by whichever reader first has a record that shows them. The enumerator keeps the first choice that it is told of.
 */
final class AgreedFields {
    private static final Logger LOG = LoggerFactory.getLogger(AgreedFields.class);

    private enum Stage {
        IDLE,
        ASKING,
        NONE_AGREED
    }

    private final ReadPlan plan;
    private final Supplier<List<Message>> topicSample;
    private final Consumer<String> propose;
    private final Consumer<String> announce;

    private @Nullable InferredFields found;
    private @Nullable MessageDecoder decoder;
    private Stage stage = Stage.IDLE;
    private boolean restored;
    private boolean sampled;

    /** Why the message that waits for the enumerator's answer shows no fields. */
    private @Nullable BadRecord problem;

    /** {@code propose} sends a choice to the enumerator, whose answer must come to {@link #onAgreed}. */
    AgreedFields(
            ReadPlan plan, Supplier<List<Message>> topicSample, Consumer<String> propose, Consumer<String> announce) {
        this.plan = plan;
        this.topicSample = topicSample;
        this.propose = propose;
        this.announce = announce;

        found = plan.found();
    }

    /** A saved choice holds. Other fields would mix with the saved ones in the open windows, so they are refused unless {@code mayChange}. */
    void restore(String json, boolean mayChange) {
        SavedFields saved = SavedFields.parse(json);
        Optional<String> difference = saved.differenceFrom(plan);
        if (difference.isPresent() && !mayChange) {
            throw InputTopic.refusal(
                    "the saved state was read with " + difference.get()
                            + "; resume with the saved ones, start anew with --accept start-over, or add --accept new-fields to let the open windows hold both");
        }
        if (difference.isEmpty() && saved.asked().equals(SavedFields.askedIn(plan))) {
            found = saved.found();
            restored = true;
        }
    }

    /** A saved choice is proposed at once, so that it comes before any that a record gives. */
    void start() {
        if (restored) {
            ask(found);
        }
    }

    /** The plan with the fields as far as they are chosen. */
    ReadPlan plan() {
        return plan.with(plan.fields(), found);
    }

    /** Empty while there is no choice. */
    String saved() {
        return found == null ? "" : json(found);
    }

    /**
     * Returns false, having given nothing, if the message must wait for the enumerator. Throws {@link Registry.Unavailable},
     * likewise, if its schema can't be had just now.
     */
    boolean decode(Message message, Consumer<ReadResult> out) {
        if (decoder != null) {
            decoder.decode(message, out);
            return true;
        }
        if (stage == Stage.IDLE) {
            choose(message);
        } else if (stage == Stage.NONE_AGREED) {
            stage = Stage.IDLE;
            BadRecord cause = Objects.requireNonNull(problem);
            out.accept(ReadFailure.of(
                    cause, new Origin(message.partition(), message.offset(), 0), plan.shownOf(message.value(), cause)));
        }
        return stage == Stage.IDLE;
    }

    /** Asks the enumerator, unless the message holds no positions at all. */
    private void choose(Message message) {
        if (found != null) {
            ask(found);
            return;
        }
        try {
            // The topic is looked at again only when a record shows that there is something to find.
            ReadPlan own = Message.survey(List.of(message), plan, warning -> {});
            if (own != null) {
                ask(Objects.requireNonNullElse(sample(), own).found());
            }
        } catch (BadRecord | IOException e) {
            problem = e instanceof BadRecord bad
                    ? bad
                    : e instanceof Survey.Unreadable unreadable
                            ? unreadable.first
                            : BadRecord.malformed(String.valueOf(e.getMessage()));
            ReadPlan whole = sampled ? null : sample();
            ask(whole == null ? null : whole.found());
        }
    }

    private @Nullable ReadPlan sample() {
        ReadPlan whole;
        List<Doubt> doubts = List.of();
        try {
            List<Message> messages = topicSample.get();
            whole = Message.survey(messages, plan, LOG::warn);
            doubts = whole == null ? doubts : TopicSample.doubtsOf(messages, whole);
        } catch (BadRecord | IOException | KafkaException e) {
            whole = null;
        }
        sampled = true;
        try {
            doubts.stream()
                    .filter(doubt -> doubt.stops() && !doubt.isOfEveryRecord())
                    .map(Doubt::message)
                    .forEach(LOG::warn);
            Ambiguous.raise(doubts.stream().filter(Doubt::isOfEveryRecord).toList());
        } catch (Ambiguous e) {
            // Every record would be misread, and none has been taken yet, so stopping loses nothing.
            throw InputTopic.refusal(String.valueOf(e.getMessage()));
        }
        return whole;
    }

    /** With null, only asks whether another reader has chosen. */
    private void ask(@Nullable InferredFields proposal) {
        stage = Stage.ASKING;
        propose.accept(proposal == null ? "" : json(proposal));
    }

    void onAgreed(String choice) {
        if (choice.isEmpty()) {
            stage = Stage.NONE_AGREED;
            return;
        }
        found = SavedFields.parse(choice).found();
        decoder = new MessageDecoder(plan());
        announce.accept(found.description());
        LOG.info("Fields: {}", found.description());
    }

    private String json(InferredFields choice) {
        return SavedFields.of(plan, choice).toJson();
    }
}
