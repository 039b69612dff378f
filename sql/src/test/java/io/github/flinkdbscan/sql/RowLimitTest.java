package io.github.flinkdbscan.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.DoubleType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.VarBinaryType;
import org.junit.jupiter.api.Test;

class RowLimitTest {
    private static final RowType TYPE = RowType.of(new VarBinaryType(9), new DoubleType());

    private final ListView<RowData> stored = new ListView<>();

    private static RowLimit ofThree() {
        Arguments arguments = Arguments.of(
                new Columns(TYPE),
                Map.of("coordinates", List.of("2")),
                Map.of("eps", "1", "min_points", "1", "max_points", "3"));
        return new RowLimit(
                new Labeller(arguments), new RowData.FieldGetter[] {RowData.createFieldGetter(TYPE.getTypeAt(0), 0)});
    }

    private void offer(RowLimit limit, Double position, int rows) throws Exception {
        for (int i = 0; i < rows; i++) {
            RowData row = GenericRowData.of(new byte[] {1}, position);
            if (limit.admits(row, stored)) {
                stored.add(row);
            }
        }
    }

    @Test
    void rowPastTheLimitFailsAlsoAcrossARestore() throws Exception {
        offer(ofThree(), 1.0, 2);
        offer(ofThree(), 1.0, 1);

        assertThatThrownBy(() -> offer(ofThree(), 1.0, 1)).hasStackTraceContaining("max_points, which is 3");
        assertThat(stored.getList()).hasSize(3);
    }

    @Test
    void rowsWithoutAPositionAreBoundedTooAndTakeNoUsableRowsPlace() throws Exception {
        RowLimit limit = ofThree();
        offer(limit, null, 1000);
        offer(limit, 1.0, 3);
        assertThat(stored.getList())
                .extracting(row -> row.isNullAt(1))
                .containsExactly(true, true, true, false, false, false);
    }
}
