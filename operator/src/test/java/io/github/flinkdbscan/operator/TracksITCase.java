package io.github.flinkdbscan.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.engine.Space;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripted scenes on a line. Each window is a string: a letter is a vehicle, and its place in the string its position. */
@org.junit.jupiter.params.ParameterizedClass
@ValueSource(ints = {1, 3})
class TracksITCase {
    @RegisterExtension
    static final MiniClusterExtension FLINK = LocalCluster.extension();

    @org.junit.jupiter.params.Parameter
    int parallelism;

    @Test
    void convoyKeepsItsTrackAsItMoves() throws Exception {
        assertThat(events(Tracking.IDS, "abc", "      abc", "xy           bcd"))
                .containsExactly(
                        "0 0#0 BORN []",
                        "1 0#0 CONTINUED [0#0]",
                        "2 0#0 CONTINUED [0#0]",
                        "2 2#0 BORN []",
                        "3 0#0 ended",
                        "3 2#0 ended");
    }

    @Test
    void largerOfTwoThatMergeKeepsItsTrack() throws Exception {
        assertThat(events(Tracking.IDS, "ab    cde", "  abcde"))
                .containsExactly(
                        "0 0#0 BORN []",
                        "0 0#1 BORN []",
                        "1 0#0 ended into 0#1",
                        "1 0#1 MERGED [0#1, 0#0]",
                        "2 0#1 ended");
    }

    @Test
    void largerPartOfASplitKeepsTheTrack() throws Exception {
        assertThat(events(Tracking.IDS, "abcde", "ab    cde"))
                .containsExactly(
                        "0 0#0 BORN []", "1 0#0 CONTINUED [0#0]", "1 1#0 SPLIT [0#0]", "2 0#0 ended", "2 1#0 ended");
    }

    @Test
    void emptyWindowEndsATrack() throws Exception {
        assertThat(events(Tracking.IDS, "abc", "", "abc"))
                .containsExactly("0 0#0 BORN []", "1 0#0 ended", "2 2#0 BORN []", "3 2#0 ended");
    }

    @Test
    void hotspotOutlastsItsMembers() throws Exception {
        assertThat(events(Tracking.SPACE, "abc", "   xyz    abc"))
                .containsExactly(
                        "0 0#0 BORN []", "1 0#0 CONTINUED [0#0]", "1 1#1 BORN []", "2 0#0 ended", "2 1#1 ended");
    }

    private List<String> events(Tracking tracking, String... windows) throws Exception {
        List<Spot> spots = new ArrayList<>();
        for (int window = 0; window < windows.length; window++) {
            for (int at = 0; at < windows[window].length(); at++) {
                if (windows[window].charAt(at) != ' ') {
                    spots.add(Spot.of(windows[window].substring(at, at + 1), 10_000L * window, at));
                }
            }
        }
        Dbscan.Builder<Spot> builder =
                Spot.builder(Space.sensors(1)).eps(1).minPoints(2).id(Spot::id).track(tracking);
        return Spot.lines(
                        Spot.replay(spots).maxDelay(Duration.ZERO).parallelism(parallelism),
                        builder,
                        result -> result.summaries()
                                .map(summary -> summary.windowStart() / 10_000 + " "
                                        + summary.track().id() + " "
                                        + summary.track().event() + " "
                                        + summary.track().from())
                                .union(result.trackEnds()
                                        .map(end -> end.windowStart() / 10_000 + " " + end.track() + " ended"
                                                + (end.into() == null ? "" : " into " + end.into()))))
                .stream()
                .map(line -> line.replaceAll("1970-01-01T00:00:(\\d)0Z", "$1"))
                .toList();
    }
}
