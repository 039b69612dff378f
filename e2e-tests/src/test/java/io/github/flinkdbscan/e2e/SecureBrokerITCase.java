package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that demands TLS and a SASL password. */
class SecureBrokerITCase {
    private static final String PASSWORD = "hunter2";
    private static final String STORE_PASSWORD = "opensesame";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final String SECURE = "127.0.0.1:" + Ports.free();
    private static final String COMMAND = "stream --bootstrap-servers " + SECURE
            + " --input-topic pings --output-topic pings-out " + Pings.RULE + " --engine jvm --until end";

    @TempDir
    static Path folder;

    private static Path keys;
    private static Broker broker;

    @BeforeAll
    static void startBroker() throws Exception {
        keys = folder.resolve("keys.p12");
        Tools.run(
                Map.of(),
                Product.words(
                        Path.of(Tools.java()).resolveSibling("keytool"),
                        "-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1 -storepass",
                        STORE_PASSWORD,
                        "-keystore",
                        keys));
        broker = Broker.withLogins(
                folder.resolve("kafka"),
                SECURE,
                "SASL_SSL",
                LOGIN + "user_job=\"" + PASSWORD + "\";",
                Map.of("ssl.keystore.location", keys.toString(), "ssl.keystore.password", STORE_PASSWORD));
        broker.create("pings", 1);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void jobRunsAndLogsNoSecret() throws Exception {
        broker.send("pings", 0, Pings.window(0, 100));

        Running job = Product.run(0, COMMAND, "--verbose --kafka-config", settings("password=\"" + PASSWORD + "\""));

        assertThat(broker.read("pings-out")).hasSize(100);
        assertThat(job.err()).contains("SASL_SSL").doesNotContain(PASSWORD, STORE_PASSWORD);
    }

    @Test
    void wrongPasswordIsNamedAsTheCause() throws Exception {
        assertThat(InProcess.run(1, COMMAND, "--kafka-config", settings("password=\"guess\"")))
                .contains("Authentication failed")
                .doesNotContain("guess");
    }

    @Test
    void complaintAboutASettingDoesNotQuoteItsSecret() throws Exception {
        assertThat(Product.run(1, COMMAND, "--verbose --kafka-config", settings(PASSWORD))
                        .err())
                .contains("[hidden]")
                .doesNotContain(PASSWORD);
    }

    private static Path settings(String password) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "client", ".properties"),
                List.of(
                        "security.protocol=SASL_SSL",
                        "sasl.mechanism=PLAIN",
                        "sasl.jaas.config=" + LOGIN + "username=\"job\" " + password + ";",
                        "ssl.truststore.location=" + keys,
                        "ssl.truststore.password=" + STORE_PASSWORD));
    }
}
