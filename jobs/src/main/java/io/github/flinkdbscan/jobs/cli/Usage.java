package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.jobs.flink.OnExit;
import io.github.flinkdbscan.jobs.report.StatusLine;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.DateTimeException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** How every command reports: results on standard output, the rest on standard error, and 0, 1 or 2 as its status. */
public final class Usage {
    private Usage() {}

    public static CommandLine commandLine(Object command) {
        return new CommandLine(command)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30)
                .setParameterExceptionHandler((e, arguments) -> {
                    note("error: " + e.getMessage());
                    CommandLine.UnmatchedArgumentException.printSuggestions(
                            e, e.getCommandLine().getErr());
                    note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return CommandLine.ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((e, commandLine, parsed) -> {
                    if (!OnExit.isExiting()) {
                        note("error: " + explain(e));
                        LoggerFactory.getLogger(Usage.class).info("The failure in full", e);
                    }
                    return CommandLine.ExitCode.SOFTWARE;
                });
    }

    /** Runs a command line as a program's main. Flink's and Kafka's logs stay off unless --verbose is among the arguments. */
    public static void runAndExit(Supplier<Object> command, String[] arguments) {
        boolean verbose = List.of(arguments).contains("--verbose");
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", verbose ? "info" : "off");
        System.getProperties()
                .putIfAbsent("org.slf4j.simpleLogger.log.io.github.flinkdbscan", verbose ? "info" : "warn");
        Stream.of("showThreadName", "showLogName", "showDateTime")
                .forEach(detail -> System.setProperty("org.slf4j.simpleLogger." + detail, String.valueOf(verbose)));
        System.setProperty("org.slf4j.simpleLogger.warnLevelString", "warning:");
        // An error that ends a thread would otherwise leave Flink's other threads running, and the process with them.
        Thread.setDefaultUncaughtExceptionHandler(Usage::exitOnError);
        System.exit(commandLine(command.get()).execute(arguments));
    }

    private static void exitOnError(Thread thread, Throwable failure) {
        if (!(failure instanceof VirtualMachineError) && !thread.getName().equals("main")) {
            LoggerFactory.getLogger(Usage.class).warn("The thread '{}' has failed", thread.getName(), failure);
        } else if (!OnExit.isExiting()) {
            note("error: " + explain(failure));
            System.exit(CommandLine.ExitCode.SOFTWARE);
        }
    }

    public static void note(String message) {
        StatusLine.note(message);
    }

    static void warn(String message) {
        note("warning: " + message);
    }

    /** What the user typed to start this program. */
    static String program() {
        return System.getProperty("flinkdbscan.command", "flink-dbscan");
    }

    /** Treats a value that is refused while it is read as wrong usage. */
    public static <T> T check(CommandSpec spec, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    /** The outermost cause that was written for a user, or else the innermost of Flink's wrappers. */
    static String explain(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !isOwn(cause)) {
            cause = cause.getCause();
        }
        if (cause instanceof OutOfMemoryError) {
            return "out of memory (" + cause.getMessage()
                    + "); give Java more with JAVA_OPTS=-Xmx8g, or use --tile-size or a shorter --window";
        }
        if (cause instanceof NoSuchFileException) {
            return cause.getMessage() + ": no such file";
        }
        return cause.getMessage() != null && (isOwn(cause) || cause instanceof IOException)
                ? cause.getMessage()
                : cause.toString();
    }

    /** We throw one of Flink's exceptions only as a wrapper. It is known by name, since a pack may have no Flink. */
    private static boolean isOwn(Throwable failure) {
        StackTraceElement[] trace = failure.getStackTrace();
        return !failure.getClass().getName().startsWith("org.apache.flink.")
                && !(failure instanceof IOException
                        && failure.getCause() != null
                        && failure.getCause().toString().equals(failure.getMessage()))
                && trace.length > 0
                && trace[0].getClassName().startsWith("io.github.flinkdbscan");
    }
}
