package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.broker.EmbeddedBroker;
import io.github.flinkdbscan.jobs.flink.Scratch;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code broker}. */
@Command(
        name = "broker",
        description =
                "Runs a throw-away Kafka broker on loopback until Ctrl-C. A topic is created when it is first written to.")
public final class BrokerCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--port", paramLabel = "N", description = "Default: 9092. 0 takes a free one.")
    private int port = 9092;

    @Option(names = "--data-dir", paramLabel = "DIR", description = "Keep the topics here for the next run.")
    private @Nullable Path data;

    @Option(names = "-D", paramLabel = "KEY=VALUE", description = "A broker setting, such as num.partitions=4.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Override
    public Integer call() throws Exception {
        if (port < 0 || port > 65_535) {
            throw new ParameterException(spec.commandLine(), "--port " + port + " is outside 0..65535");
        }
        try (Scratch scratch = new Scratch();
                EmbeddedBroker broker =
                        new EmbeddedBroker(port, data == null ? scratch.path().resolve("kafka") : data, settings)) {
            System.out.println(broker.servers());
            Usage.note("Kafka is listening on " + broker.servers() + "; Ctrl-C stops it.");
            new CountDownLatch(1).await();
        }
        return 0;
    }
}
