package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.internal.Cleaner;
import java.lang.reflect.Field;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the thread with which JNA frees native memory. That thread runs for as long as a library is bound, and so would keep the
 * classes of a finished Flink job loaded for good. JNA has no call for this. It starts the thread again when it next needs one.
 */
final class JnaCleaner {
    private static final Logger LOG = LoggerFactory.getLogger(JnaCleaner.class);

    private JnaCleaner() {}

    static void stop() {
        Cleaner cleaner = Cleaner.getCleaner();
        try {
            Field field = Cleaner.class.getDeclaredField("cleanerThread");
            field.setAccessible(true);
            synchronized (cleaner) {
                if (field.get(cleaner) instanceof Thread thread) {
                    field.set(cleaner, null);
                    thread.interrupt();
                }
            }
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.warn(
                    "This JNA has other insides than the one that the engine ships, so the job's classes may stay loaded",
                    e);
        }
    }
}
