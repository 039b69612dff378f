package io.github.flinkdbscan.engine.internal.opencl;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps the JVM's signal handlers from an OpenCL driver.
 *
 * <p>PoCL's handler for SIGFPE makes 7 / 0 return 7 everywhere in the process. LLVM, which many drivers compile with,
 * takes over SIGSEGV and others, and answers a signal that is routine in a JVM by deleting the files that it is working
 * on. It installs its handlers only once, so putting the JVM's back is enough.
 */
final class SignalHandlers {
    /** Linux's numbers for those that LLVM takes. */
    private static final int[] SIGNALS = {1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 15, 24, 25, 31};

    /** More than any platform's {@code struct sigaction}, which is only ever handed back. */
    private static final int ACTION_BYTES = 512;

    private static final Map<Integer, byte[]> SAVED = new HashMap<>();

    private SignalHandlers() {}

    /** Must come before OpenCL's first call. */
    static synchronized void save() {
        if (!Platform.isWindows()) {
            libc("setenv").invokeInt(new Object[] {"POCL_SIGFPE_HANDLER", "0", 1});
        }
        for (int signal : Platform.isLinux() && SAVED.isEmpty() ? SIGNALS : new int[0]) {
            byte[] action = new byte[ACTION_BYTES];
            if (libc("sigaction").invokeInt(new Object[] {signal, null, action}) == 0) {
                SAVED.put(signal, action);
            }
        }
    }

    static synchronized void restore() {
        SAVED.forEach((signal, action) -> libc("sigaction").invokeInt(new Object[] {signal, action, null}));
    }

    private static Function libc(String name) {
        return NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction(name);
    }
}
