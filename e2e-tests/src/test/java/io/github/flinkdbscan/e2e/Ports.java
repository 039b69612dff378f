package io.github.flinkdbscan.e2e;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** Ports for servers that must keep theirs. */
final class Ports {
    private Ports() {}

    /** From below the range that the system hands out, so that no client takes it while its server is down. */
    static int free() {
        while (true) {
            try (ServerSocket socket = new ServerSocket(
                    ThreadLocalRandom.current().nextInt(15_000, 32_000), 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (IOException e) {
                // taken; try another
            }
        }
    }
}
