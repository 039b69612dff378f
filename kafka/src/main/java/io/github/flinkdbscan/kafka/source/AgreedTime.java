package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.formats.message.Registry;
import io.github.flinkdbscan.formats.value.Ambiguous;
import io.github.flinkdbscan.kafka.time.TimeChoice;
import io.github.flinkdbscan.kafka.time.TimeRules;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a reader's {@link TimeRules} the job's delay. As with the fields, that is chosen once for the whole job: by the user, else by
 * its saved state, else when it was submitted, else by whichever reader first has a record with a time.
 */
final class AgreedTime {
    private static final Logger LOG = LoggerFactory.getLogger(AgreedTime.class);

    /** A young topic gets this long to show how its records come. No window of a live feed could have closed sooner. */
    private static final long WATCH_MILLIS = 3000;

    /** Reads the topic, and returns the choice that fits it. */
    interface Sampler {
        /** Empty if it is told to wait for an ample sample, and there is none yet. */
        Optional<TimeChoice> choose(boolean onlyIfAmple) throws Ambiguous;
    }

    private final TimeRules rules;
    private final TimeChoice submitted;
    private final Sampler sampler;
    private final Consumer<TimeChoice> propose;
    private final Consumer<TimeChoice> announce;

    /** Whether the topic had no record when the job was submitted, so that its times are still to be looked at. */
    private boolean unseen;

    private boolean restored;
    private boolean asking;
    private boolean looked;
    private long nextLook;

    /** {@code propose} sends a choice to the enumerator, whose answer must come to {@link #onAgreed}. */
    AgreedTime(
            TimeRules rules,
            boolean unseen,
            Sampler sampler,
            Consumer<TimeChoice> propose,
            Consumer<TimeChoice> announce) {
        this.rules = rules;
        this.unseen = unseen;
        this.sampler = sampler;
        this.propose = propose;
        this.announce = announce;
        submitted = rules.choice();
    }

    /** Takes the choice that a split was saved with. Of several splits, one that had heard of the job's choice counts. */
    void restore(TimeChoice saved) {
        if (!restored || saved.isSettled()) {
            rules.adopt(submitted.resuming(saved));
        }
        restored = true;
        unseen = false;
    }

    /** A settled choice is proposed at once, for the readers that have no saved split. */
    void start() {
        if (rules.choice().isSettled()) {
            announce.accept(rules.choice());
            ask(rules.choice());
        }
    }

    /** Whether records may be judged. */
    boolean isReady() {
        return !unseen && isSettled();
    }

    private boolean isSettled() {
        return rules.choice().isSettled();
    }

    /** Called again and again while a record waits to be judged. */
    void settle() {
        long now = TopicProbe.now();
        if (asking || (looked && now < nextLook)) {
            return;
        }
        try {
            sampler.choose(!looked).ifPresent(choice -> {
                unseen = false;
                ask(choice);
            });
        } catch (Ambiguous e) {
            // As it would have been at the start, had these records been there.
            throw InputTopic.refusal(String.valueOf(e.getMessage()));
        } catch (KafkaException | Registry.Unavailable e) {
            LOG.info("The topic can't be sampled just now", e);
        }
        looked = true;
        nextLook = now + WATCH_MILLIS;
    }

    /** For a reader with no record of its own, once another has some. Its idle partitions must follow by the same delay. */
    void catchUp() {
        if (!isSettled() && !asking) {
            ask(rules.choice());
        }
    }

    private void ask(TimeChoice proposal) {
        asking = true;
        propose.accept(proposal);
    }

    void onAgreed(TimeChoice agreed) {
        asking = false;
        if (!isSettled() && agreed.isSettled()) {
            unseen = false;
            rules.adopt(agreed);
            announce.accept(agreed);
            LOG.info("{}", agreed.describe());
        }
    }
}
