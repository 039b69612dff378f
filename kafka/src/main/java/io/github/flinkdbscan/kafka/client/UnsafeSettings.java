package io.github.flinkdbscan.kafka.client;

import java.util.Map;
import java.util.Optional;

/** The client settings that would undo a guarantee of the job, and so are given to no client. */
final class UnsafeSettings {
    /** {@code harmless} is a pattern of the values that may pass. */
    private record Rule(String harmless, String harm) {}

    private static final Rule OWN_TRANSACTIONS =
            new Rule("|false", "the job manages its transactions itself, under its --name");
    private static final Rule OWN_BYTES =
            new Rule(".*ByteArray(De)?serializer", "the job reads and writes its records' bytes itself");
    private static final String REPEATS = "a send that is tried again could be doubled, or change places with another";

    private static final Map<String, Rule> RULES = Map.ofEntries(
            Map.entry("acks", new Rule("all|-1", "output could be lost with a broker")),
            Map.entry("enable.idempotence", new Rule("true", REPEATS)),
            Map.entry("max.in.flight.requests.per.connection", new Rule("[1-5]", REPEATS)),
            Map.entry("retries", new Rule("(?!0+$).*", "it would turn the producer's idempotence off")),
            Map.entry("transactional.id", OWN_TRANSACTIONS),
            Map.entry("transaction.two.phase.commit.enable", OWN_TRANSACTIONS),
            Map.entry("key.serializer", OWN_BYTES),
            Map.entry("value.serializer", OWN_BYTES),
            Map.entry("key.deserializer", OWN_BYTES),
            Map.entry("value.deserializer", OWN_BYTES),
            Map.entry(
                    "auto.offset.reset",
                    new Rule("none|earliest", "it would pass over records in silence; --from says where to start")),
            Map.entry(
                    "allow.auto.create.topics",
                    new Rule("false", "an input topic that was deleted would come back empty")),
            Map.entry(
                    "partition.discovery.interval.ms",
                    new Rule("(?!0+$|-).*", "a partition that is added would never be read")));

    private UnsafeSettings() {}

    /** Empty if the setting may pass. */
    static Optional<String> harmOf(String key, String value) {
        return Optional.ofNullable(RULES.get(key))
                .filter(rule -> !value.strip().matches("(?i)" + rule.harmless()))
                .map(Rule::harm);
    }
}
