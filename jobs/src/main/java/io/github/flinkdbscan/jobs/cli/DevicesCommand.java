package io.github.flinkdbscan.jobs.cli;

import io.github.flinkdbscan.engine.tools.DeviceCheck;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** {@code devices}. */
@Command(
        name = "devices",
        description =
                "Lists the OpenCL devices, checks and times each against the JVM engine, and says which would be used.")
public final class DevicesCommand implements Callable<Integer> {

    @Override
    public Integer call() {
        return DeviceCheck.run(System.out::println) ? 0 : 1;
    }
}
