package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.DbscanEngine;
import io.github.flinkdbscan.engine.DbscanParameters;
import io.github.flinkdbscan.engine.EngineKind;
import io.github.flinkdbscan.engine.EngineOptions;
import io.github.flinkdbscan.engine.Points;
import io.github.flinkdbscan.engine.Space;
import io.github.flinkdbscan.engine.testing.Tools;
import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Flink gives each job a class loader of its own, which must be collected once the job is over. */
class UnloadingTest {
    /** What a job does. It runs in the class loader that is under test. */
    public static final class Job implements Callable<Integer> {
        @Override
        public Integer call() {
            try (DbscanEngine engine = DbscanEngine.open(Space.sensors(1), EngineOptions.of(EngineKind.OPENCL))) {
                return engine.cluster(
                                Points.of(Space.sensors(1), new double[] {0, 1, 9, 10}), new DbscanParameters(1, 2))
                        .clusterCount();
            }
        }
    }

    @Test
    void classesOfAClosedEngineAreUnloadedAtOnceAndTheNextJobStillRuns() throws Exception {
        Tools.openCl();
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        for (int job = 0; job < 4; job++) {
            loaders.add(runJob());
        }

        // The JVM's own caches of method handles keep the last job's classes, until the next job replaces them.
        loaders.remove(loaders.size() - 1);
        for (int tries = 0; tries < 50 && loaders.stream().anyMatch(loader -> loader.get() != null); tries++) {
            System.gc();
            Thread.sleep(100);
        }
        assertThat(loaders).allMatch(loader -> loader.get() == null);
    }

    private static WeakReference<ClassLoader> runJob() throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        try (URLClassLoader loader =
                new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            // On a thread that ends, as a task's does.
            FutureTask<?> task = new FutureTask<>((Callable<?>)
                    loader.loadClass(Job.class.getName()).getConstructor().newInstance());
            new Thread(task).start();
            assertThat(task.get()).isEqualTo(2);
            return new WeakReference<>(loader);
        }
    }
}
