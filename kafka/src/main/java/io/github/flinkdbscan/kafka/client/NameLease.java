package io.github.flinkdbscan.kafka.client;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidSessionTimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sole right to run under a job's name, which the brokers keep as a consumer group. Its members read nothing: they only
 * agree on who holds the name, and the brokers drop one that has died. Not thread-safe.
 */
public final class NameLease implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(NameLease.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

    /** The least that brokers allow by default. After a kill, the next run waits this long for the name. */
    private static final int SHORT_SESSION_MILLIS = 6000;

    private static final int USUAL_SESSION_MILLIS = 45_000;

    /** A job that has just been stopped may take a moment to leave. */
    private static final Duration HANDOVER = Duration.ofSeconds(3);

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Another job holds the name. */
    public static final class Taken extends IOException {
        private static final long serialVersionUID = 1L;

        public Taken(String name) {
            super(
                    "another job with the --name '" + name
                            + "' is running, and two would write everything twice; stop that one, or give this one a --name of its own");
        }
    }

    private final KafkaAccess access;
    private final String name;
    private final String topic;
    private final String token;
    private final LeaseAssignor.Claim claim;
    private final long began = System.nanoTime();
    private long refusedSince = began;
    private boolean unguarded;
    private boolean denied;
    private KafkaConsumer<byte[], byte[]> member;

    /**
     * @param topic any that the job may see, since a member must subscribe to one
     * @param token the same for every process of one run, so that each takes over from the last without a wait
     * @param submittedAt of two that start together, the earlier gets the name
     */
    public NameLease(KafkaAccess access, String name, String topic, String token, long submittedAt) {
        this.access = access;
        this.name = name;
        this.topic = topic;
        this.token = token;
        claim = new LeaseAssignor.Claim(submittedAt);
        member = join(SHORT_SESSION_MILLIS);
    }

    private KafkaConsumer<byte[], byte[]> join(int sessionMillis) {
        Properties settings = access.connection();
        settings.putAll(Map.of(
                "group.id",
                name + "-running",
                "group.instance.id",
                token,
                "session.timeout.ms",
                String.valueOf(sessionMillis),
                "heartbeat.interval.ms",
                "1000",
                "max.poll.interval.ms",
                String.valueOf(3 * sessionMillis),
                "enable.auto.commit",
                "false",
                "allow.auto.create.topics",
                "false",
                "partition.assignment.strategy",
                LeaseAssignor.class.getName(),
                LeaseAssignor.CLAIM,
                claim));
        KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        consumer.subscribe(List.of(topic));
        return consumer;
    }

    /**
     * Keeps the lease for a moment more, and returns whether the job may run. It must be called again and again. Where the
     * brokers won't keep the lease, the job runs without, and a warning says so.
     */
    public boolean renew() throws Taken, InterruptedException {
        try {
            if (denied) {
                Thread.sleep(POLL.toMillis());
            } else {
                member.poll(POLL);
            }
        } catch (InterruptException e) {
            Thread.interrupted();
            throw new InterruptedException();
        } catch (FencedInstanceIdException e) {
            throw new Taken(name);
        } catch (GroupAuthorizationException e) {
            denied = true;
            goUnguarded("the Kafka user lacks the right READ on the group '" + name + "-running'");
        } catch (KafkaException e) {
            LOG.debug("The lease on the name can't be renewed just now", e);
            if (Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .anyMatch(InvalidSessionTimeoutException.class::isInstance)) {
                close();
                member = join(USUAL_SESSION_MILLIS);
            }
            Thread.sleep(POLL.toMillis());
        }
        return mayRun(System.nanoTime());
    }

    private boolean mayRun(long now) throws Taken {
        if (!claim.isRefused()) {
            refusedSince = now;
        } else if (claim.wasHeld() || now - refusedSince > HANDOVER.toNanos()) {
            throw new Taken(name);
        }
        if (!claim.wasHeld() && !claim.isRefused() && now - began > PATIENCE.toNanos()) {
            goUnguarded("the brokers don't answer for the group '" + name + "-running'");
        }
        return claim.wasHeld() || unguarded;
    }

    private void goUnguarded(String cause) {
        if (!unguarded) {
            LOG.warn("A second job with the --name '{}' would not be noticed, as {}", name, cause);
        }
        unguarded = true;
    }

    /** Connects and closes again without joining, which loads most of the classes that closing needs. */
    public void rehearseClosing() {
        try {
            member.partitionsFor(topic, CLOSE_TIMEOUT);
        } catch (KafkaException e) {
            LOG.debug("The brokers don't answer yet", e);
        } finally {
            close();
        }
    }

    /** Throws if another job holds the name. Unlike {@link #reserve}, it leaves the name free. */
    public static void requireFree(KafkaAccess access, String name, String topic, String token, long submittedAt)
            throws Taken, InterruptedException {
        try (NameLease lease = new NameLease(access, name, topic, token, submittedAt)) {
            while (!lease.renew()) {
                // Each turn waits for the brokers.
            }
        }
    }

    /** Waits for the name, and leaves it reserved for a few seconds, for the next lease with the same token. */
    public static void reserve(KafkaAccess access, String name, String topic, String token, long submittedAt)
            throws Taken, InterruptedException {
        NameLease lease = new NameLease(access, name, topic, token, submittedAt);
        boolean reserved = false;
        try {
            while (!reserved) {
                reserved = lease.renew();
            }
        } finally {
            lease.close(
                    reserved
                            ? CloseOptions.GroupMembershipOperation.REMAIN_IN_GROUP
                            : CloseOptions.GroupMembershipOperation.LEAVE_GROUP);
        }
    }

    @Override
    public void close() {
        close(CloseOptions.GroupMembershipOperation.LEAVE_GROUP);
    }

    private void close(CloseOptions.GroupMembershipOperation membership) {
        Closing.close(() ->
                member.close(CloseOptions.groupMembershipOperation(membership).withTimeout(CLOSE_TIMEOUT)));
    }
}
