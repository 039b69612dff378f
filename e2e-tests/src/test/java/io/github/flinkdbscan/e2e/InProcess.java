package io.github.flinkdbscan.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.jobs.cli.ReplayCommand;
import io.github.flinkdbscan.jobs.cli.StreamCommand;
import io.github.flinkdbscan.jobs.cli.Usage;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A command in the test's own JVM, which saves seconds of start-up where the packaging is not under test. */
final class InProcess implements AutoCloseable {
    private final PrintStream original = System.err;
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final FutureTask<Integer> status;
    private final Thread thread;

    private InProcess(List<String> words) {
        Object command = words.get(0).equals("replay") ? new ReplayCommand() : new StreamCommand();
        System.setErr(new PrintStream(err, true, StandardCharsets.UTF_8));
        status = new FutureTask<>(
                () -> Usage.commandLine(command).execute(words.stream().skip(1).toArray(String[]::new)));
        thread = new Thread(status, words.get(0));
        thread.start();
    }

    /** Starts a job that runs until it is closed. */
    static InProcess start(Object... arguments) {
        return new InProcess(Product.words(arguments));
    }

    /** Returns its messages. */
    static String run(int status, Object... arguments) throws Exception {
        try (InProcess command = start(arguments)) {
            return command.endsWith(status);
        }
    }

    /** Returns its messages. */
    String endsWith(int expected) throws Exception {
        assertThat(awaitStatus()).as(this::err).isEqualTo(expected);
        return err();
    }

    /** Returns its messages, whatever its status. */
    String ends() throws Exception {
        awaitStatus();
        return err();
    }

    private int awaitStatus() throws Exception {
        try {
            return status.get(150, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new AssertionError(
                    "it does not end; so far: " + err()
                            + Arrays.toString(
                                    ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)),
                    e);
        }
    }

    /** Returns the assignments. */
    static List<String> replay(Path folder, Object... arguments) throws Exception {
        Path output = folder.resolve("replayed.jsonl");
        run(
                0,
                Stream.concat(Stream.of("replay", "--output", output), Arrays.stream(arguments))
                        .toArray());
        return Files.readAllLines(output);
    }

    String err() {
        return err.toString(StandardCharsets.UTF_8);
    }

    @Override
    public void close() throws InterruptedException {
        thread.interrupt();
        thread.join();
        System.setErr(original);
    }
}
