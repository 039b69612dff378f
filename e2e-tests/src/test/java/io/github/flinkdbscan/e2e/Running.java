package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.testing.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A process that a test started, with what it printed. Closing it kills it. */
final class Running implements AutoCloseable {
    /** These runs are short, so starting quickly matters more than running quickly. */
    static final List<String> QUICK_JVM = List.of(
            "-Xmx1g",
            "-Xmn200m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote",
            "-XX:MetaspaceSize=256m",
            "-Xlog:disable");

    private final Process process;
    private final Path out;
    private final Path err;

    Running(List<String> command, Map<String, String> environment, Path input) throws IOException {
        Path logs = Files.createDirectories(Path.of("target", "logs"));
        out = Files.createTempFile(logs, "", ".out");
        err = out.resolveSibling(out.getFileName() + ".err");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectOutput(out.toFile()).redirectError(err.toFile());

        builder.environment().put("JAVA_OPTS", String.join(" ", QUICK_JVM));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        process = (input == null ? builder : builder.redirectInput(input.toFile())).start();
    }

    String out() {
        return read(out);
    }

    String err() {
        return read(err);
    }

    Running endsWith(int status) throws InterruptedException {
        assertThat(process.waitFor(150, TimeUnit.SECONDS))
                .as(() -> "it ends; so far: " + err())
                .isTrue();
        assertThat(process.exitValue()).as(this::err).isEqualTo(status);
        return this;
    }

    Running says(String text) {
        Await.until("the message '" + text + "'", () -> {
            boolean alive = process.isAlive();
            boolean said = err().contains(text);
            assertThat(said || alive).as(this::err).isTrue();
            return said;
        });
        return this;
    }

    /** Where {@code watch} serves its page, once it has said so. */
    String mapAddress() {
        return says("The live map is at").err().replaceAll("(?s).*(http://\\S+).*", "$1");
    }

    /** SIGTERM, which the JVM treats as it does Ctrl-C. */
    void interrupt() throws InterruptedException {
        process.destroy();
        endsWith(143);
    }

    /** Such as STOP and CONT. */
    void signal(String name) throws IOException, InterruptedException {
        Tools.run(Map.of(), List.of("bash", "-c", "kill -" + name + " " + process.pid()));
    }

    /** Asks a JVM about itself. */
    String jcmd(String command) throws IOException, InterruptedException {
        return Tools.run(
                Map.of(),
                List.of(
                        Path.of(Tools.java()).resolveSibling("jcmd").toString(),
                        String.valueOf(process.pid()),
                        command));
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
