package io.github.flinkdbscan.operator.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.operator.Rejection;
import io.github.flinkdbscan.operator.internal.settings.Settings;
import java.util.ArrayList;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.metrics.util.InterceptingOperatorMetricGroup;
import org.apache.flink.streaming.util.CollectorOutput;
import org.junit.jupiter.api.Test;

class RejectionOutputTest {
    @Test
    void lateRecordOfAJobThatReadsNoRejectionsCountsInFlinksOwnMetric() {
        Settings<String> unread =
                new Settings<>("test", Harnesses.settings(Harnesses.tumbling()).fields());
        InterceptingOperatorMetricGroup metrics = new InterceptingOperatorMetricGroup();
        RejectionOutput<String> rejections =
                new RejectionOutput<>(unread, Types.STRING, new CollectorOutput<>(new ArrayList<>()), metrics);

        rejections.reject(new Rejection<>("a 1", Rejection.Reason.LATE, "its window had closed"), 0);

        assertThat(((Counter) metrics.get("numLateRecordsDropped")).getCount()).isEqualTo(1);
    }
}
