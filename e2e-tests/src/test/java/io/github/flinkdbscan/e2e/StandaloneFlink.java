package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.util.function.RunnableWithException;

/** A JobManager and TaskManagers as processes of their own, on loopback, with none of this project on their class path. */
final class StandaloneFlink implements AutoCloseable {
    private static final Pattern FLINK_JARS = Pattern.compile(
            "(flink-(?!connector-kafka)|commons-|kryo|minlog|objenesis|reflectasm|javassist|slf4j|snakeyaml-engine|frocksdb|lz4|snappy|jsr305|async-profiler).*");

    private final Path folder;
    private final String classPath;
    private final int restPort = Ports.free();
    private final Map<String, String> environment;
    /** Null for a session cluster. */
    private final Object[] application;

    private Running jobManager;
    private final Deque<Running> taskManagers = new ArrayDeque<>();
    private final HttpClient http = HttpClient.newHttpClient();

    StandaloneFlink(Path folder, int taskManagerCount, Map<String, String> environment) throws Exception {
        this(folder, taskManagerCount, environment, checkpointsIn(folder), null);
    }

    private static String checkpointsIn(Path folder) {
        return "execution.checkpointing.dir: file://" + folder + "/checkpoints\n";
    }

    /** As Flink comes, with no setting of where checkpoints go. */
    static StandaloneFlink withoutCheckpointFolder(Path folder) throws Exception {
        return new StandaloneFlink(folder, 1, Map.of(), "", null);
    }

    /** With the jars that SQL needs. Flink keeps its generated code until memory is short, and here only until a collection. */
    static StandaloneFlink forSql(Path folder) throws Exception {
        return new StandaloneFlink(
                folder,
                1,
                Map.of("CLASSPATH", "target/gateway/*", "JAVA_TOOL_OPTIONS", "-XX:SoftRefLRUPolicyMSPerMB=0"));
    }

    /** In application mode, which runs the job jar with these arguments, and with high availability. */
    static StandaloneFlink ofApplication(Path folder, String zookeeper, Object... job) throws Exception {
        Path jar = Product.HOME.resolve("flink-dbscan-job.jar");
        Files.copy(jar, Files.createDirectories(folder.resolve("usrlib")).resolve(jar.getFileName()));
        String settings = """
       high-availability.type: zookeeper
       high-availability.storageDir: file://%s/high-availability
       high-availability.zookeeper.quorum: %s
       high-availability.zookeeper.client.session-timeout: 5 s
       """.formatted(folder, zookeeper);
        return new StandaloneFlink(
                folder,
                1,
                Map.of("FLINK_LIB_DIR", folder.resolve("lib").toString()),
                checkpointsIn(folder) + settings,
                job);
    }

    private StandaloneFlink(
            Path folder, int taskManagerCount, Map<String, String> environment, String more, Object[] application)
            throws Exception {
        this.application = application;
        this.folder = folder;
        this.environment = environment;
        classPath = flinkJars()
                + (environment.containsKey("CLASSPATH") ? File.pathSeparator + environment.get("CLASSPATH") : "");
        try (InputStream template = StandaloneFlink.class.getResourceAsStream("/flink-config.yaml")) {
            String settings = new String(template.readAllBytes(), StandardCharsets.UTF_8)
                    .replace("RPC_PORT", "" + Ports.free())
                    .replace("REST_PORT", "" + restPort)
                    .replace("FOLDER", folder.toString());
            Files.writeString(folder.resolve("config.yaml"), settings + more);
        }
        // As on a machine of its own, the client knows only where the cluster is.
        Files.writeString(
                Files.createDirectories(folder.resolve("client")).resolve("config.yaml"),
                "jobmanager.rpc.address: 127.0.0.1\nrest.address: 127.0.0.1\nrest.port: " + restPort + "\n");
        startJobManager();
        for (int i = 0; i < taskManagerCount; i++) {
            startTaskManager();
        }
    }

    /** Those that the tests run on, which may be of another version than the archive's. */
    static String flinkJars() {
        try (Stream<Path> jars = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)) {
            return jars.filter(jar ->
                            FLINK_JARS.matcher(jar.getFileName().toString()).matches())
                    .map(Path::toString)
                    .collect(Collectors.joining(File.pathSeparator));
        }
    }

    /** As {@code flink run} does it. Returns the job's id. */
    String submit(String flinkFlags, Object... jobArguments) throws Exception {
        return run(0, flinkFlags, jobArguments).out().replaceAll("(?s).*JobID (\\w+).*", "$1");
    }

    /** Submits a job that must be refused, and returns what the client says. */
    String refusalOf(String flinkFlags, Object... jobArguments) throws Exception {
        return run(1, flinkFlags, jobArguments).err();
    }

    int restPort() {
        jobManager.says("Rest endpoint listening");
        return restPort;
    }

    private Running run(int status, String flinkFlags, Object... jobArguments) throws Exception {
        List<Object> arguments =
                new ArrayList<>(List.of("run -d", flinkFlags, Product.HOME.resolve("flink-dbscan-job.jar")));
        arguments.addAll(List.of(jobArguments));
        jobManager.says("Rest endpoint listening");
        try (Running client = java("org.apache.flink.client.cli.CliFrontend", arguments.toArray())) {
            return client.endsWith(status);
        }
    }

    /** Kills the oldest TaskManager with SIGKILL, and starts another. */
    void replaceTaskManager() throws IOException {
        taskManagers.remove().close();
        startTaskManager();
    }

    /** Kills the JobManager with SIGKILL, and starts another, which knows no job. Without high availability its TaskManagers go too. */
    void replaceJobManager() throws IOException {
        int count = taskManagers.size();
        jobManager.close();
        close();
        taskManagers.clear();
        startJobManager();
        for (int i = 0; i < count; i++) {
            startTaskManager();
        }
    }

    /** Kills the JobManager with SIGKILL, and starts another after the outage. The TaskManagers live on. */
    void failOver(RunnableWithException outage) throws Exception {
        jobManager.close();
        outage.run();
        startJobManager();
    }

    List<Running> processes() {
        return Stream.concat(Stream.of(jobManager), taskManagers.stream()).toList();
    }

    String stopWithSavepoint(String job) throws Exception {
        return stopWithSavepoint(job, false);
    }

    String stopWithSavepoint(String job, boolean drain) throws Exception {
        String request = call(
                        "/jobs/" + job + "/stop",
                        "{\"drain\":" + drain + ",\"targetDirectory\":\"file://" + folder + "/savepoints\"}")
                .get("request-id")
                .asText();
        Await.until(
                "a savepoint",
                () -> get("/jobs/" + job + "/savepoints/" + request).hasNonNull("operation"));
        JsonNode operation = get("/jobs/" + job + "/savepoints/" + request).get("operation");
        assertThat(operation.has("location")).as(operation.toString()).isTrue();
        return operation.get("location").asText();
    }

    void cancelAll() throws Exception {
        jobManager.says("Rest endpoint listening");
        for (JsonNode job : get("/jobs").get("jobs")) {
            if (!job.get("status").asText().matches("FINISHED|CANCELED|FAILED")) {
                get("/jobs/" + job.get("id").asText() + "/yarn-cancel");
                awaitState(job.get("id").asText(), "CANCELED");
            }
        }
    }

    /** Waits for a checkpoint that starts after this call, which shows that every task is running. */
    void awaitCheckpoint(String job) throws Exception {
        long since = System.currentTimeMillis();
        Await.until(
                "a checkpoint",
                () -> get("/jobs/" + job + "/checkpoints")
                                .at("/latest/completed/trigger_timestamp")
                                .longValue()
                        > since);
    }

    /** Takes a job's first checkpoint, and returns its statistics. */
    JsonNode checkpoint(String job) throws Exception {
        String path = "/jobs/" + job + "/checkpoints";
        call(path, "{}");
        Await.until("a checkpoint", () -> get(path).at("/latest/completed").isObject());
        return get(path).at("/latest/completed");
    }

    void awaitState(String job, String state) {
        Await.until(
                "the state " + state,
                () -> get("/jobs/" + job).path("state").asText().equals(state));
    }

    String failures(String job) throws Exception {
        return get("/jobs/" + job + "/exceptions")
                .at("/exceptionHistory/entries")
                .toString();
    }

    /** The sum over subtasks of the metrics whose names end so. */
    double metric(String job, String ending) throws Exception {
        double sum = 0;
        for (JsonNode vertex : get("/jobs/" + job).get("vertices")) {
            String metrics = "/jobs/" + job + "/vertices/" + vertex.get("id").asText() + "/subtasks/metrics";
            for (JsonNode metric : get(metrics)) {
                sum += metric.get("id").asText().endsWith(ending)
                        ? get(metrics + "?get=" + metric.get("id").asText())
                                .at("/0/sum")
                                .asDouble()
                        : 0;
            }
        }
        return sum;
    }

    String taskManagerLogs() {
        return taskManagers.stream().map(Running::err).collect(Collectors.joining());
    }

    JsonNode get(String path) throws Exception {
        return call(path, null);
    }

    private JsonNode call(String path, String body) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + restPort + path))
                .version(HttpClient.Version.HTTP_1_1);
        return Product.json(http.send(
                        (body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body))).build(),
                        HttpResponse.BodyHandlers.ofString())
                .body());
    }

    private void startJobManager() throws IOException {
        jobManager = application == null
                ? java("org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder)
                : java(
                        "org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint",
                        "--configDir",
                        folder,
                        "--job-classname io.github.flinkdbscan.jobs.ClusterMain",
                        application);
    }

    private void startTaskManager() throws IOException {
        taskManagers.add(java("org.apache.flink.runtime.taskexecutor.TaskManagerRunner", "--configDir", folder));
    }

    private Running java(String main, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Tools.java(),
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "-XX:MaxMetaspaceSize=256m",
                "-Djava.io.tmpdir=" + folder,
                "-Dorg.slf4j.simpleLogger.showDateTime=true",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-Dorg.slf4j.simpleLogger.log.org.apache.flink.runtime.dispatcher=info",
                "-cp",
                classPath,
                main));
        command.addAll(1, Running.QUICK_JVM);
        command.addAll(Product.words(arguments));
        Map<String, String> variables = new HashMap<>(environment);
        variables.put("FLINK_CONF_DIR", (main.endsWith("CliFrontend") ? folder.resolve("client") : folder).toString());
        return new Running(command, variables, null);
    }

    @Override
    public void close() {
        taskManagers.forEach(Running::close);
        jobManager.close();
    }
}
