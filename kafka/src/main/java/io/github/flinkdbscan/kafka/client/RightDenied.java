package io.github.flinkdbscan.kafka.client;

import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;

/** The brokers refuse the job's user something that it needs. Trying again would not help. */
public final class RightDenied extends IOException {
    private static final long serialVersionUID = 1L;

    private RightDenied(String right, String resource) {
        super("the Kafka user lacks the right " + right + " on " + resource
                + "; docs/deploying.md lists the rights that the job needs");
    }

    static RightDenied onTopic(AclOperation right, String topic) {
        return new RightDenied(right.name(), "the topic '" + topic + "'");
    }

    public static RightDenied onTransactionalIds(String prefix) {
        return new RightDenied("WRITE", "the transactional ids that start with '" + prefix + "'");
    }

    /** Whether a failure comes down to a refused transactional id. */
    public static boolean isOfTransactionalId(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(TransactionalIdAuthorizationException.class::isInstance);
    }
}
