package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Flink's SQL Gateway, with nothing of this project, and one session in it. */
final class Gateway implements AutoCloseable {
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int port = Ports.free();
    private final Running process;
    private String session;

    Gateway(Path folder) throws IOException {
        this(folder, new String[] {"execution.target: local"});
    }

    /** The further settings say where its jobs run. */
    Gateway(Path folder, String... more) throws IOException {
        process = startGateway(folder, more);
    }

    private Running startGateway(Path folder, String... more) throws IOException {
        List<String> settings = new ArrayList<>(List.of(
                "table.local-time-zone: UTC",
                "rest.bind-port: 0",
                "sql-gateway.endpoint.rest.port: " + port,
                "sql-gateway.endpoint.rest.bind-port: " + port));
        Stream.of(
                        "sql-gateway.endpoint.rest.address",
                        "sql-gateway.endpoint.rest.bind-address",
                        "rest.address",
                        "rest.bind-address",
                        "jobmanager.bind-host",
                        "taskmanager.bind-host")
                .forEach(key -> settings.add(key + ": 127.0.0.1"));
        settings.addAll(List.of(more));
        Files.write(folder.resolve("config.yaml"), settings);
        List<String> command = new ArrayList<>(List.of(
                Tools.java(),
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                StandaloneFlink.flinkJars() + File.pathSeparator + "target/gateway/*",
                "org.apache.flink.table.gateway.SqlGateway"));
        command.addAll(1, Running.QUICK_JVM);
        return new Running(command, Map.of("FLINK_CONF_DIR", folder.toString()), null);
    }

    void execute(String statement) throws Exception {
        if (session == null) {
            process.says("Rest endpoint listening");
            session =
                    "/sessions/" + call("/sessions", "{}").get("sessionHandle").asText();
        }
        String operation = call(
                        session + "/statements", new ObjectMapper().writeValueAsString(Map.of("statement", statement)))
                .get("operationHandle")
                .asText();
        Await.until(
                statement,
                () -> !call(session + "/operations/" + operation + "/result/0", null)
                        .get("resultType")
                        .asText()
                        .equals("NOT_READY"));
    }

    private JsonNode call(String path, String body) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/v1" + path));
        HttpResponse<String> response = http.send(
                (body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body))).build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return Product.json(response.body());
    }

    @Override
    public void close() {
        process.close();
    }
}
