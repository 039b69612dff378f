package io.github.flinkdbscan.operator.internal.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Alert;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AlertStepTest {
    @Test
    void trackGoesOnAfterExactlyItsGapAndEndsAfterMore() {
        assertThat(new Scene(2, 99, 1).play("abc", "", "xy", "abc", "", "", "", "abc").events)
                .containsExactly(
                        "0 0#0 BORN", "2 2#0 BORN", "3 0#0 CONTINUED", "5 2#0 ended", "6 0#0 ended", "7 7#0 BORN");
    }

    @Test
    void raisedInTheFirstWindowThatEndsLateEnoughAndClearedAfterTheGap() {
        assertThat(new Scene(1, 3, 1)
                        .play("abcde", "abc", "abc", "", "bcd", "", "")
                        .news())
                .containsExactly("2 RAISED 0#0 abc", "6 CLEARED 0#0 bcd 0..5 peak 5");
    }

    @Test
    void trackThatIsMissingWhenItsTimeComesIsRaisedOnlyIfItReturns() {
        assertThat(new Scene(2, 2, 1).play("abc xy", "", "abc").news()).containsExactly("2 RAISED 0#0 abc");
    }

    @Test
    void sizeDelaysAnAlertAndNeverClearsOne() {
        assertThat(new Scene(0, 1, 4).play("abc", "abcd", "ab", "").news())
                .containsExactly("1 RAISED 0#0 abcd", "3 CLEARED 0#0 ab 0..3 peak 4");
    }

    @Test
    void crowdThatMergesIntoALargerAndYoungerOneKeepsItsAlert() {
        assertThat(new Scene(0, 2, 1)
                        .play("ab", "ab vwxyz", "abvwxyz", "abvwxyz", "vwxyz", "vwxyz", "")
                        .news())
                .containsExactly("1 RAISED 0#0 ab", "6 CLEARED 0#0 vwxyz 0..6 peak 7");
    }

    @Test
    void twoCrowdsThatPassEachOtherKeepTheirOwnAlerts() {
        assertThat(new Scene(0, 2, 1)
                        .play("ab xyz", "ab xyz", "abxyz", "ab xyz", "ab xyz", "ab xyz", "ab", "")
                        .news())
                .containsExactly(
                        "1 RAISED 0#0 ab",
                        "1 RAISED 0#1 xyz",
                        "6 CLEARED 0#1 xyz 0..6 peak 5",
                        "7 CLEARED 0#0 ab 0..7 peak 5");
    }

    @Test
    void smallerPartOfASplitEarnsAnAlertOfItsOwn() {
        assertThat(new Scene(0, 2, 1).play("abcde", "abcde", "ab cde", "ab cde").news())
                .containsExactly("1 RAISED 0#0 abcde", "3 RAISED 2#0 ab");
    }

    @Test
    void oneMemberDoesNotTakeTheAlertOfACrowdThatHasDispersed() {
        assertThat(new Scene(0, 3, 1).play("abcd", "abcd", "abcd xyz", "axyz").news())
                .containsExactly("2 RAISED 0#0 abcd", "3 CLEARED 0#0 abcd 0..3 peak 4");
    }

    @Test
    void crowdThatTakesInOthersWithoutEndHoldsFewAlerts() {
        Scene scene = new Scene(0, 0, 1);
        String crowd = "ab";
        for (char next = 'A'; next <= 'Z'; next++) {
            scene.play(crowd + " " + next);
            crowd += next;
        }

        assertThat(scene.play(crowd).open).hasSize(AlertStep.MOST_ON_A_TRACK);
    }

    /** Vehicles wander between four spots and the open road, and now and then a whole spot moves to another. */
    @Test
    void everyAlertIsRaisedOnceAndClearedOnceAndEveryOldCrowdHasOne() {
        long raised = 0;
        for (int seed = 0; seed < 1000; seed++) {
            Random random = new Random(seed);
            int gap = random.nextInt(3);
            Scene scene = new Scene(gap, 3, 1);
            int[] spots = random.ints(12, 0, 5).toArray();
            for (int window = 0; window < 30; window++) {
                int from = random.nextInt(15);
                int to = random.nextInt(5);
                Arrays.setAll(
                        spots, i -> random.nextInt(8) == 0 ? random.nextInt(5) : spots[i] == from ? to : spots[i]);
                scene.play(IntStream.range(1, 5)
                        .mapToObj(spot -> IntStream.range(0, 12)
                                .filter(i -> spots[i] == spot)
                                .mapToObj(i -> Character.toString('a' + i))
                                .collect(Collectors.joining()))
                        .collect(Collectors.joining(" ")));
                long end = 1000L * window + 1000;
                assertThat(scene.open)
                        .map(OpenAlert::on)
                        .as("seed " + seed)
                        .containsAll(scene.tracks.stream()
                                .filter(track -> track.until() == end && end - LiveTrack.since(track.id()) >= 3000)
                                .map(LiveTrack::id)
                                .toList());
            }
            scene.play(Collections.nCopies(gap + 1, "").toArray(String[]::new));

            assertThat(scene.tracks).isEmpty();
            assertThat(scene.open).isEmpty();
            assertThat(scene.alerts.stream()
                            .collect(Collectors.groupingBy(
                                    Alert::track, Collectors.mapping(Alert::event, Collectors.toList())))
                            .values())
                    .as("seed " + seed)
                    .allMatch(List.of(Alert.Event.RAISED, Alert.Event.CLEARED)::equals);
            raised += scene.alerts.size() / 2;
        }
        assertThat(raised).isGreaterThan(5000);
    }
}
