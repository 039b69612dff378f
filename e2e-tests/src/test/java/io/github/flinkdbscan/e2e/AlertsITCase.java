package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertsITCase {
    private static final Path DEPLOY = Product.ROOT.resolve("deploy");

    @TempDir
    Path folder;

    @Test
    void rulesPassTheirOwnTests() throws Exception {
        assertThat(Tools.run(
                        Map.of(),
                        List.of(
                                Tools.command("promtool"),
                                "test",
                                "rules",
                                DEPLOY.resolve("alerts-test.yaml").toString())))
                .contains("SUCCESS");
    }

    @Test
    void realJobReportsEveryMetricThatTheRulesName() throws Exception {
        Set<String> named = Pattern.compile("flink_\\w+")
                .matcher(Files.readString(DEPLOY.resolve("alerts.yaml")))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
        try (MetricsGateway gateway = new MetricsGateway();
                Broker broker = new Broker(folder.resolve("kafka"))) {
            broker.create("metered", 2);
            try (InProcess job =
                    InProcess.start("stream", broker.flags("metered"), Pings.RULE, "--engine jvm", gateway.flags())) {
                assertThat(named).hasSize(7);
                Await.until(named + " of " + job.err(), () -> gateway.names.containsAll(named));
            }
        }
    }
}
