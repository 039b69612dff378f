package io.github.flinkdbscan.kafka.source;

import io.github.flinkdbscan.kafka.client.NameLease;
import io.github.flinkdbscan.kafka.compat.ClosingClasses;
import io.github.flinkdbscan.kafka.compat.FlinkInternals;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Holds the job's name for as long as its enumerator lives, on a thread of its own. */
final class LeaseKeeper implements AutoCloseable {
    private static final long JOIN_MILLIS = 5000;

    private final Supplier<NameLease> leases;
    private final Runnable onGranted;
    private final Consumer<RuntimeException> onFailure;
    private final Thread thread = new Thread(this::run, "name lease");
    private volatile boolean closed;

    LeaseKeeper(Supplier<NameLease> leases, Runnable onGranted, Consumer<RuntimeException> onFailure) {
        this.leases = leases;
        this.onGranted = onGranted;
        this.onFailure = onFailure;
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        try (NameLease lease = openClosable()) {
            for (boolean granted = false; !closed; ) {
                if (lease.renew() && !granted) {
                    granted = true;
                    onGranted.run();
                }
            }
        } catch (NameLease.Taken e) {
            onFailure.accept(FlinkInternals.unrecoverable(e));
        } catch (RuntimeException e) {
            onFailure.accept(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A lease that can't be closed would keep the name from the next job. */
    private NameLease openClosable() {
        ClosingClasses.loadThoseForLeavingAGroup();
        leases.get().rehearseClosing();
        return leases.get();
    }

    /** Not by an interrupt, which would keep the lease from saying that it leaves. */
    @Override
    public void close() {
        closed = true;
        try {
            thread.join(JOIN_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
