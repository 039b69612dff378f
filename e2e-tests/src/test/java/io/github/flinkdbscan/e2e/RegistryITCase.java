package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.kafka.registry.RegistryClient;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Avro, Protobuf and JSON in Confluent's framing, with a real registry: Apicurio, through Confluent's API. */
class RegistryITCase {

    @TempDir
    static Path folder;

    private static Broker broker;
    private static Apicurio registry;
    private static String url;
    private static List<JsonNode> fixes;

    @BeforeAll
    static void startServers() throws Exception {
        registry = new Apicurio();
        broker = new Broker(folder.resolve("kafka"));
        fixes = InProcess.replay(folder, Feeds.FOLDER.resolve("plain.csv"), Feeds.RULE).stream()
                .map(Product::json)
                .toList();
        url = registry.url();
    }

    @AfterAll
    static void stopServers() {
        registry.close();
        broker.close();
    }

    @Test
    void jobJarReadsSchemasThatChangeMidTopicWithReferencesAndMessageIndexes() throws Exception {
        int first = registry.register("mixed-a", "AVRO", Framed.AVRO.formatted(""), "");
        int second = registry.register("mixed-b", "AVRO", Framed.AVRO.formatted("{'name':'speed','type':'int'},"), "");
        int json = registry.register("mixed-c", "JSON", "{'type':'object','properties':{}}", "");
        registry.register(
                "place",
                "PROTOBUF",
                "syntax = 'proto3'; package geo; message Place { double lat = 1; double lon = 2; }",
                "");
        int proto = registry.register(
                "mixed-d", "PROTOBUF", """
                syntax = 'proto3';
                import 'geo/place.proto';
                message Other { string text = 1; }
                message Outer { message Fix { string id = 1; int64 time = 2; geo.Place position = 3; } }""", "{'name':'geo/place.proto','subject':'place','version':1}");
        List<byte[]> messages = new ArrayList<>();
        for (JsonNode fix : fixes) {
            messages.add(
                    switch (messages.size() / 4) {
                        case 0 -> Framed.avro(first, fix, false);
                        case 1 -> Framed.avro(second, fix, true);
                        case 2 -> Framed.protobuf(proto, fix);
                        default -> Framed.framed(json, fix.toString().getBytes(StandardCharsets.UTF_8));
                    });
        }
        broker.create("mixed", 1);
        broker.sendBytes("mixed", 0, messages);
        try (StandaloneFlink flink = new StandaloneFlink(folder, 1, Map.of())) {
            flink.awaitState(
                    flink.submit(
                            "-p 1 -Drestart-strategy.type=none",
                            broker.flags("mixed"),
                            Feeds.RULE,
                            "--until end --schema-registry",
                            url),
                    "FINISHED");
        }
        assertThat(broker.read("mixed-out-rejects")).isEmpty();
        assertThat(broker.await("mixed-out", 14).stream().map(Product::json))
                .containsExactlyInAnyOrderElementsOf(fixes);
    }

    @Test
    void registryThatIsDownIsWaitedForAndAnUnknownIdIsRemembered() throws Exception {
        int id = registry.register("down", "AVRO", Framed.AVRO.formatted(""), "");
        broker.create("down", 1);
        List<byte[]> messages = new ArrayList<>(Collections.nCopies(200, Framed.avro(9999, fixes.get(0), false)));
        for (JsonNode fix : fixes) {
            messages.add(Framed.avro(id, fix, false));
        }
        broker.sendBytes("down", 0, messages);
        try (RegistryGate gate = new RegistryGate(url, folder)) {
            gate.close();
            try (Running job = Product.start(
                    "stream",
                    broker.flags("down"),
                    Feeds.RULE,
                    "--until end --accept rejects --verbose --schema-registry",
                    gate.url(),
                    "--kafka-config",
                    settings(gate, RegistryGate.USER))) {
                job.says("Waiting, as the schema with the id").says("Completed checkpoint 2");
                gate.open();
                assertThat(job.endsWith(0).err())
                        .contains(Feeds.TOTALS, "200 rejected as malformed", "no schema with the id 9999")
                        .doesNotContain(Restarts.NOTICE, "s3cr3t", "store-word");
            }
            assertThat(gate.requests).containsOnlyOnce("/schemas/ids/" + id);
            // With the subject, and then without.
            assertThat(Collections.frequency(gate.requests, "/schemas/ids/9999"))
                    .isEqualTo(2);
        }
    }

    @Test
    void captureOfAvroReplaysToTheLiveAnswerWithNoBrokerAndNoRegistry() throws Exception {
        int id = registry.register("incident", "AVRO", Framed.AVRO.formatted(""), "");
        List<byte[]> messages = new ArrayList<>();
        for (String record : Incident.records()) {
            messages.add(Framed.avro(id, Product.json(record), false));
        }
        List<String> live;
        Path capture = folder.resolve("case");
        try (Broker own = new Broker(folder.resolve("incident"));
                RegistryGate gate = new RegistryGate(url, folder)) {
            Incident.send(own, "incident", messages);
            Object[] flags = {
                own.flags("incident"),
                Pings.RULE,
                "--max-delay 5s --engine jvm --schema-registry",
                gate.url(),
                "--kafka-config",
                settings(gate, RegistryGate.USER)
            };
            try (InProcess job = InProcess.start("stream", flags)) {
                live = Incident.liveAnswer(own, "incident-out");
                Restarts.assertNone(job);
            }
            Product.run(0, "capture", flags, Incident.SPAN, "--output", capture);
        }
        assertThat(capture.resolve("schemas/" + id + ".json")).content().contains("timestamp-millis");
        assertThat(capture.resolve("settings.conf")).content().doesNotContain("s3cr3t", "127.0.0.1");
        Incident.assertReplaysTo(live, capture, folder);
        assertThat(InProcess.replay(folder, capture, "--engine jvm --slide 30s").stream()
                        .map(line -> line.substring(31, 36))
                        .distinct())
                .containsExactly("01:00", "01:30", "02:00");
    }

    @Test
    void wrongPasswordCertificateOrAddressIsRefusedAtOnce() throws Exception {
        broker.create("wrong", 1);
        Object[] command = {"stream", broker.flags("wrong"), Feeds.RULE, "--schema-registry"};
        try (RegistryGate gate = new RegistryGate(url, folder)) {
            assertThat(InProcess.run(1, command, gate.url(), "--kafka-config", settings(gate, "reader:guess")))
                    .contains("401", "basic.auth.user.info")
                    .doesNotContain("guess");
            assertThat(InProcess.run(1, command, gate.url().replace("//", "//" + RegistryGate.USER + "@")))
                    .contains("schema.registry.ssl")
                    .doesNotContain("s3cr3t");
        }
        assertThat(InProcess.run(1, command, url + "/nothing")).contains("404", "check --schema-registry");
    }

    @Test
    void registryInheritsTheBrokersLoginInAnyOrderOfItsOptions() throws Exception {
        try (RegistryGate gate = new RegistryGate(url, folder)) {
            Properties settings = new Properties();
            settings.load(new StringReader(Files.readString(settings(gate, "not:used"))));
            settings.put("basic.auth.credentials.source", "SASL_INHERIT");
            String module = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

            settings.put("sasl.jaas.config", module + "password='s3cr3t-word' username=reader;");
            assertThatCode(new RegistryClient(gate.url(), settings, "any")::check)
                    .doesNotThrowAnyException();

            settings.put("sasl.jaas.config", module + "password s3cr3t-word");
            assertThatThrownBy(new RegistryClient(gate.url(), settings, "any")::check)
                    .hasMessageContaining("is not valid JAAS")
                    .hasMessageNotContaining("s3cr3t");
        }
    }

    private static Object[] job(String topic, List<byte[]> messages, RegistryGate gate, String... more)
            throws Exception {
        broker.create(topic, 1);
        broker.sendBytes(topic, 0, messages);
        Path settings = Files.write(settings(gate, RegistryGate.USER), List.of(more), StandardOpenOption.APPEND);
        return new Object[] {"stream", broker.flags(topic), Feeds.RULE, "--kafka-config", settings, "--schema-registry"
        };
    }

    private static List<byte[]> allAs(int id) throws IOException {
        List<byte[]> messages = new ArrayList<>();
        for (JsonNode fix : fixes) {
            messages.add(Framed.avro(id, fix, false));
        }
        return messages;
    }

    private static String answerWith(String schema) {
        return "200 " + new ObjectMapper().createObjectNode().put("schema", schema.replace('\'', '"'));
    }

    /** This registry has no contexts, so the gate answers for one, as Confluent's does. */
    @Test
    void schemaInAContextIsFoundByTheTopicsSubjectAndARedirectIsFollowed() throws Exception {
        try (RegistryGate gate = new RegistryGate(url, folder)) {
            gate.answers.put("/old/", "308 /");
            gate.answers.put("/schemas/ids/777?subject=context-value", answerWith(Framed.AVRO.formatted("")));
            assertThat(InProcess.run(
                            0,
                            job("context", allAs(777), gate, "proxy.host=somewhere"),
                            gate.url() + "/old --until end"))
                    .contains(Feeds.TOTALS, "proxy.host in --kafka-config is not used");
            gate.answers.put("/old/", "302 " + url + "/");
            assertThat(InProcess.run(1, job("moved", List.of(), gate), gate.url() + "/old"))
                    .contains("redirects to " + url);
        }
    }

    @Test
    void schemaThatIsWithheldStopsTheJobAndIsNamed() throws Exception {
        int id = registry.register("open", "AVRO", Framed.AVRO.formatted(""), "");
        try (RegistryGate gate = new RegistryGate(url, folder)) {
            gate.answers.put("/schemas/ids/555", "403 {}");
            Object[] command = job("withheld", allAs(id), gate);
            try (InProcess job = InProcess.start(command, gate.url())) {
                Await.until("the job", () -> job.err().contains("Fields:"));
                broker.sendBytes("withheld", 0, allAs(555));
                assertThat(job.endsWith(1)).contains("the schema with the id 555", "403");
            }
            assertThat(InProcess.run(1, command, gate.url(), "--accept start-over"))
                    .contains("the schema with the id 555")
                    .doesNotContain("Fields:");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void registryIsReachedWithOAuth(boolean inherited) throws Exception {
        int id = registry.register("oauth", "AVRO", Framed.AVRO.formatted(""), "");
        try (TokenServer tokens = new TokenServer();
                RegistryGate gate = new RegistryGate(url, folder)) {
            gate.authorization = "Bearer " + tokens.token;
            String settings = (inherited
                            ? "bearer.auth.credentials.source=SASL_OAUTHBEARER_INHERIT\nsasl.oauthbearer.token.endpoint.url=%s\nsasl.jaas.config=org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required clientId='job' clientSecret='%%s';"
                            : "bearer.auth.credentials.source=OAUTHBEARER\nbearer.auth.issuer.endpoint.url=%s\nbearer.auth.client.id=job\nbearer.auth.client.secret=%%s")
                    .formatted(tokens.url("token"));
            assertThat(InProcess.run(
                            0,
                            job("oauth-" + inherited, allAs(id), gate, settings.formatted(TokenServer.SECRET)),
                            gate.url(),
                            "--until end"))
                    .contains(Feeds.TOTALS)
                    .doesNotContain("not used");
            assertThat(InProcess.run(
                            1, job("guess-" + inherited, List.of(), gate, settings.formatted("wr0ng")), gate.url()))
                    .contains("token server", "401")
                    .doesNotContain("wr0ng");
        }
    }

    /** This registry has no GUIDs, so the gate answers for one. The capture must keep the headers, and each schema. */
    @Test
    void schemaIdsInHeadersAreReadLiveAndFromACapture() throws Exception {
        int avro = registry.register("headers-a", "AVRO", Framed.AVRO.formatted(""), "");
        int proto = registry.register(
                "headers-b",
                "PROTOBUF",
                "syntax = 'proto3'; message Place { double lat = 1; double lon = 2; } message Outer { message Fix { string id = 1; int64 time = 2; Place position = 3; } }",
                "");
        UUID guid = UUID.nameUUIDFromBytes(new byte[0]);
        List<Map.Entry<String, ByteBuffer>> headers = List.of(
                Map.entry(
                        "__value_schema_id",
                        ByteBuffer.allocate(8).put((byte) 0).putInt(proto).put(new byte[] {4, 2, 0})),
                Map.entry(
                        "__value_schema_id",
                        ByteBuffer.allocate(17)
                                .put((byte) 1)
                                .putLong(guid.getMostSignificantBits())
                                .putLong(guid.getLeastSignificantBits())),
                Map.entry("apicurio.value.contentId", ByteBuffer.allocate(8).putLong(avro)),
                Map.entry("apicurio.value.globalId", ByteBuffer.allocate(8).putLong(registry.globalIdOf("headers-a"))));
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (JsonNode fix : fixes) {
            int kind = records.size() % headers.size();
            byte[] framed = kind == 0 ? Framed.protobuf(0, fix) : Framed.avro(0, fix, false);
            records.add(new ProducerRecord<>("headers", Arrays.copyOfRange(framed, kind == 0 ? 8 : 5, framed.length)));
            records.get(records.size() - 1)
                    .headers()
                    .add(
                            headers.get(kind).getKey(),
                            headers.get(kind).getValue().array());
        }
        try (RegistryGate gate = new RegistryGate(url, folder)) {
            gate.answers.put("/schemas/guids/" + guid, answerWith(Framed.AVRO.formatted("")));
            Object[] command = job("headers", List.of(), gate);
            broker.send(records);
            InProcess.run(0, command, gate.url(), "--until end");
            command[0] = "capture";
            Product.run(
                    0,
                    command,
                    gate.url(),
                    "--from",
                    fixes.get(0).get("window_start").asText(),
                    "--until",
                    fixes.get(13).get("window_end").asText(),
                    "--output",
                    folder.resolve("headers"));
        }
        assertThat(broker.read("headers-out").stream().map(Product::json)).containsExactlyInAnyOrderElementsOf(fixes);
        assertThat(InProcess.replay(folder, folder.resolve("headers")).stream().map(Product::json))
                .containsExactlyInAnyOrderElementsOf(fixes);
    }

    private static Path settings(RegistryGate gate, String user) throws IOException {
        return broker.config(
                "basic.auth.credentials.source=USER_INFO",
                "basic.auth.user.info=" + user,
                "schema.registry.ssl.truststore.location=" + gate.store,
                "schema.registry.ssl.truststore.password=store-word");
    }
}
