package io.github.flinkdbscan.operator.internal.window;

import io.github.flinkdbscan.operator.ClusterSpec;
import io.github.flinkdbscan.operator.internal.settings.StoredOptions;
import org.jspecify.annotations.Nullable;

/**
 * What a key group remembers of the run that stored it.
 *
 * @param format the version of the whole state format
 * @param layout see {@link StoredOptions#fixed}
 * @param pendingRule {@link StoredOptions#perWindow} if a window was half emitted, and null otherwise
 * @param watermark windows up to here are closed
 * @param unalignedAt the parallelism if the checkpoint was unaligned, and 0 otherwise
 */
public record RestorePoint(
        int format, String layout, @Nullable String pendingRule, long watermark, int unalignedAt) {
    static final int FORMAT = 4;

    static final String DRAINED =
            "the saved state was drained, as by 'flink stop --drain' or the end of the input, which closed every window for good."
                    + " Every record would be late; restore a savepoint that was taken without --drain, or start without one";

    /**
     * Why a stage can't carry on from here at this parallelism, or null if it can. Flink deals watermarks
     * that were in flight to other subtasks than their keys, so a window could close before all its parts had come.
     */
    @Nullable
    String conflictWith(int parallelism) {
        return unalignedAt <= 1 || unalignedAt == parallelism
                ? null
                : "an unaligned checkpoint of parallelism " + unalignedAt + " can't be restored at " + parallelism
                        + "; restore it as it was, stop with a savepoint, and rescale from that";
    }

    /** Why a job with these settings can't carry on from here, or null if it can. */
    @Nullable
    String conflictWith(ClusterSpec spec) {
        if (format > FORMAT) {
            return "the saved state has format " + format + ", and this version reads up to " + FORMAT;
        }
        if (!layout.equals(StoredOptions.fixed(spec)) && !layout.equals(StoredOptions.fixedInFormat1(spec))) {
            return "the saved state is for [" + layout + "], but the job asks for [" + StoredOptions.fixed(spec)
                    + "]; restore with the saved settings, or start without the state";
        }
        if (pendingRule != null && !pendingRule.equals(StoredOptions.perWindow(spec))) {
            return "a window was half emitted under [" + pendingRule + "], but the job asks for ["
                    + StoredOptions.perWindow(spec) + "]; let it finish with the saved settings first";
        }
        return null;
    }
}
