package io.github.flinkdbscan.e2e;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** For a class whose tests share a broker and a folder, each with topics of its own. The classes of one JVM run one after another. */
abstract class OneBroker {
    @TempDir
    static Path folder;

    static Broker broker;

    @BeforeAll
    static void startBroker() throws Exception {
        broker = new Broker(folder.resolve("kafka"));
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    /** The stream command for a topic, with the usual rule and the JVM engine. */
    static Object[] streamOf(String topic, Object... more) {
        return new Object[] {"stream", broker.flags(topic), Pings.RULE, "--engine jvm", more};
    }
}
