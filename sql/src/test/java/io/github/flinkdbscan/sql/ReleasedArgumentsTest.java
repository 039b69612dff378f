package io.github.flinkdbscan.sql;

import io.github.flinkdbscan.engine.testing.Released;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.table.types.inference.StaticArgument;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.RowType;
import org.junit.jupiter.api.Test;

/** A query that was written for a release still finds its functions, arguments and columns. */
class ReleasedArgumentsTest {
    @Test
    void everyReleasedArgumentAndColumnIsStillThere() throws IOException {
        Set<String> present = new TreeSet<>();
        for (Dbscan function : List.of(new Dbscan(), new DbscanWithin())) {
            List<StaticArgument> arguments =
                    function.getTypeInference(null).getStaticArguments().orElseThrow();
            for (int place = 0; place < arguments.size(); place++) {
                StaticArgument argument = arguments.get(place);
                present.add(function.getClass().getName() + " argument " + place + " " + argument.getName() + " "
                        + argument.getDataType().map(String::valueOf).orElse("TABLE")
                        + (argument.isOptional() ? ", optional" : ""));
            }
            present.add(function.getClass().getName() + " argument " + arguments.size() + " on_time");
        }
        Arguments.OF_COLUMNS.forEach(name -> present.add(DbscanArray.class.getName() + " columns " + name));
        Arguments.OF_VALUES.forEach(name -> present.add(DbscanArray.class.getName() + " value " + name));
        ((RowType) new Columns(RowType.of(new IntType())).labelled(new int[0]).getLogicalType())
                .getFields()
                .forEach(field -> present.add("result column " + field.asSummaryString()));
        Released.assertStillThere("sql", present);
    }
}
