package io.github.flinkdbscan.kafka.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ProgressBoardTest {
    private final ProgressBoard board = new ProgressBoard(2);

    private static ReaderProgress at(long time) {
        return new ReaderProgress(time, new Progress(time + 1, time + 2), 1, false);
    }

    @Test
    void eachReportEarnsOneAnswerOnceTheOthersHaveMoved() {
        assertThat(board.report(0, at(10))).isEqualTo(Map.of(0, ReaderProgress.UNKNOWN));
        assertThat(board.report(1, at(20))).isEqualTo(Map.of(1, at(10)));
        assertThat(board.report(0, at(10))).isEqualTo(Map.of(0, at(20)));
        assertThat(board.report(0, at(10))).isEmpty();
        assertThat(board.report(1, at(30))).isEqualTo(Map.of(0, at(30)));
    }

    @Test
    void readerThatHasEndedHoldsNobodyBackAndIsSentNothing() {
        board.report(0, at(10));
        board.report(1, at(20));
        board.report(1, at(20));
        board.report(0, at(10));
        board.report(0, at(10));
        assertThat(board.leave(1, at(20)))
                .isEqualTo(Map.of(0, new ReaderProgress(Long.MAX_VALUE, at(20).head(), 1, true)));
        assertThat(board.report(0, at(15))).isEmpty();
    }

    @Test
    void readerThatHasFailedIsUnknownUntilItReportsAgain() {
        board.report(0, at(10));
        board.report(1, at(20));
        board.report(0, at(10));
        board.report(0, at(10));
        assertThat(board.forget(1)).isEqualTo(Map.of(0, ReaderProgress.UNKNOWN));
        assertThat(board.report(1, at(5))).isEqualTo(Map.of(1, at(10)));
    }

    @Test
    void readerReportsWhenItHasMovedOrWasAnsweredAndNeverWhenAlone() {
        OtherReaders others = new OtherReaders(2);
        assertThat(Stream.of(10, 10, 20).map(time -> others.needsReport(at(time))))
                .containsExactly(true, false, true);
        others.onAnswer(at(5));
        assertThat(others.progress()).isEqualTo(at(5));
        assertThat(others.needsReport(at(20))).isTrue();
        assertThat(new OtherReaders(1).needsReport(at(20))).isFalse();
    }
}
