package io.github.flinkdbscan.e2e;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Collects the names of a job's metrics from Flink's Prometheus reporter that pushes. The one that is scraped has the
 * same names, but can't be kept to loopback.
 */
final class MetricsGateway implements AutoCloseable {
    /** A metric that is counted by reason is there twice: as its name, and with the reason after it. */
    final Set<String> names = ConcurrentHashMap.newKeySet();

    private final HttpServer server;
    private final AtomicInteger pushes = new AtomicInteger();

    MetricsGateway() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.contains("job_name="))
                    .forEach(line -> {
                        names.add(line.replaceAll("\\{.*", ""));
                        names.add(line.replaceAll("\\{.*\\breason=\"(\\w+)\".*", " $1")
                                .replaceAll("\\{.*", ""));
                    });
            pushes.incrementAndGet();
            exchange.sendResponseHeaders(202, -1);
            exchange.close();
        });
        server.start();
    }

    /** The one that is under way may have been put together before now. */
    void awaitFreshPush() {
        int before = pushes.get();
        Await.until("two pushes of metrics", () -> pushes.get() >= before + 2);
    }

    String flags() {
        return "-Dmetrics.reporter.push.factory.class=org.apache.flink.metrics.prometheus.PrometheusPushGatewayReporterFactory"
                + " -Dmetrics.reporter.push.interval=500ms -Dmetrics.reporter.push.hostUrl=http://127.0.0.1:"
                + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
