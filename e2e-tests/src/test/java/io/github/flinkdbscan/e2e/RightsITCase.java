package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A broker that checks rights. Each run is by a user of its own, who has the rights of {@code docs/deploying.md} less one. */
class RightsITCase {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final String SECURE = "127.0.0.1:" + Ports.free();
    private static final AtomicInteger USERS = new AtomicInteger();

    /** "*" stands for the user's name, which is also that of the job and of its input. */
    private static final List<String> RIGHTS = List.of(
            "TOPIC * READ",
            "TOPIC *-out WRITE",
            "TOPIC *-out READ",
            "TOPIC *-out-rejects WRITE",
            "TOPIC *-out-rejects READ",
            "TOPIC *-new WRITE",
            "TOPIC *-new READ",
            "TOPIC *-new CREATE",
            "GROUP * READ",
            "GROUP *-running READ",
            "TRANSACTIONAL_ID *- WRITE");

    @TempDir
    static Path folder;

    private static Broker broker;

    @BeforeAll
    static void startBroker() throws Exception {
        broker = Broker.withLogins(
                folder.resolve("kafka"),
                SECURE,
                "SASL_PLAINTEXT",
                IntStream.range(0, 20)
                        .mapToObj(user -> "user_job" + user + "x=\"word\"")
                        .collect(Collectors.joining(" ", LOGIN, ";")),
                Map.of(
                        "authorizer.class.name",
                        "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "super.users",
                        "User:ANONYMOUS"));
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    private static Object[] commandWithout(String user, String lacking) throws Exception {
        broker.create(user, 2);
        broker.deal(user, 2, Pings.windows(0, 2, 100));
        List<AclBinding> rights = RIGHTS.stream()
                .filter(right -> !right.matches(lacking))
                .map(right -> right.replace("*", user).split(" "))
                .map(right -> new AclBinding(
                        new ResourcePattern(
                                ResourceType.valueOf(right[0]),
                                right[1],
                                right[1].endsWith("-") ? PatternType.PREFIXED : PatternType.LITERAL),
                        new AccessControlEntry(
                                "User:" + user, "*", AclOperation.valueOf(right[2]), AclPermissionType.ALLOW)))
                .toList();
        broker.admin().createAcls(rights).all().get();
        Await.until(
                "the rights",
                () -> broker.admin()
                        .describeAcls(AclBindingFilter.ANY)
                        .values()
                        .get()
                        .containsAll(rights));
        return new Object[] {
            "stream --bootstrap-servers",
            SECURE,
            "--input-topic",
            user,
            "--output-topic",
            user + "-out",
            "--summary-topic",
            user + "-new",
            "--name",
            user,
            Pings.RULE,
            "--engine jvm --until end --kafka-config",
            broker.config(
                    "security.protocol=SASL_PLAINTEXT",
                    "sasl.mechanism=PLAIN",
                    "sasl.jaas.config=" + LOGIN + "username=\"" + user + "\" password=\"word\";")
        };
    }

    private static String newUser() {
        return "job" + USERS.getAndIncrement() + "x";
    }

    @Test
    void jobRunsWithExactlyTheListedRightsAndNoWarning() throws Exception {
        String user = newUser();
        assertThat(Product.run(0, commandWithout(user, "")).err())
                .contains("200 points")
                .doesNotContain("warning");
        assertThat(broker.read(user + "-out")).hasSize(200);
        assertThat(broker.read(user + "-new")).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TOPIC . READ            | DESCRIBE on the topic '*'
            TOPIC .-out WRITE       | WRITE on the topic '*-out'
            TOPIC .-out READ        | READ on the topic '*-out'
            TOPIC .-out-rejects W.* | WRITE on the topic '*-out-rejects'
            TOPIC .-new CREATE      | CREATE on the topic '*-new'
            TRANSACTIONAL_ID .*     | WRITE on the transactional ids that start with '*-
            """)
    void missingRightStopsTheJobAtOnceAndIsNamed(String lacking, String named) throws Exception {
        String user = newUser();
        String told = InProcess.run(1, commandWithout(user, lacking));
        assertThat(told)
                .contains("error: the Kafka user lacks the right " + named.replace("*", user))
                .doesNotContain(Restarts.NOTICE, "records in");
        assertThat(told.lines()).hasSizeLessThan(8);
    }

    /** Releases before the lease did not need that right. */
    @Test
    void withoutTheRightToItsLeaseTheJobRunsAndWarns() throws Exception {
        assertThat(Product.run(0, commandWithout(newUser(), "GROUP .-running READ"))
                        .err())
                .contains("would not be noticed, as the Kafka user lacks the right READ on the group", "200 points");
    }
}
