package io.github.flinkdbscan.engine.testing;

import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;
import org.opentest4j.TestAbortedException;

/** Skips a property where there is no OpenCL. Inside one, jqwik would count the skip as a discarded sample and fail. */
public final class NeedsOpenCl implements SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(LifecycleContext context) {
        try {
            // Where tools are required the property itself fails, which says more than a broken hook would.
            if (!Boolean.getBoolean("flinkdbscan.requireTools")) {
                Tools.openCl();
            }
            return SkipResult.doNotSkip();
        } catch (TestAbortedException e) {
            return SkipResult.skip(e.getMessage());
        }
    }
}
