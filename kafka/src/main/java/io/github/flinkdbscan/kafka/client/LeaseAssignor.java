package io.github.flinkdbscan.kafka.client;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;

/** Decides which member of a {@link NameLease}'s group holds the name. It assigns no partitions. Kafka makes it by reflection. */
public final class LeaseAssignor implements ConsumerPartitionAssignor, Configurable {
    /** The key of the consumer's setting that holds its {@link Claim}. */
    static final String CLAIM = "flinkdbscan.claim";

    /** One member's side. Times are by its wall clock. */
    static final class Claim {
        private final long submittedAt;
        private long heldSince;
        private boolean refused;

        Claim(long submittedAt) {
            this.submittedAt = submittedAt;
        }

        boolean wasHeld() {
            return heldSince > 0;
        }

        boolean isRefused() {
            return refused;
        }
    }

    private Claim claim = new Claim(0);

    @Override
    public void configure(Map<String, ?> settings) {
        claim = (Claim) Objects.requireNonNull(settings.get(CLAIM));
    }

    @Override
    public String name() {
        return "flink-dbscan-lease";
    }

    @Override
    public ByteBuffer subscriptionUserData(Set<String> topics) {
        return ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(claim.heldSince)
                .putLong(claim.submittedAt)
                .flip();
    }

    /** A holder keeps the name. Of two holders, the earlier was away so long that the later has taken over its transactions. */
    @Override
    public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
        Map<String, Subscription> members = group.groupSubscription();
        String holder = Collections.min(
                        members.entrySet(),
                        Comparator.<Map.Entry<String, Subscription>>comparingLong(
                                        member -> -field(member.getValue(), 0))
                                .thenComparingLong(member -> field(member.getValue(), 1))
                                .thenComparing(Map.Entry::getKey))
                .getKey();
        Map<String, Assignment> answers = new HashMap<>();
        members.keySet()
                .forEach(member -> answers.put(member, new Assignment(List.of(), ByteBuffer.wrap(new byte[] {
                    (byte) (member.equals(holder) ? 1 : 0)
                }))));
        return new GroupAssignment(answers);
    }

    private static long field(Subscription member, int index) {
        return member.userData().getLong(member.userData().position() + index * Long.BYTES);
    }

    @Override
    public void onAssignment(Assignment answer, ConsumerGroupMetadata group) {
        claim.refused = answer.userData().get(answer.userData().position()) == 0;
        if (!claim.refused && !claim.wasHeld()) {
            claim.heldSince = System.currentTimeMillis();
        }
    }
}
