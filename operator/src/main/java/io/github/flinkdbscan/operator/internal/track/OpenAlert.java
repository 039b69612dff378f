package io.github.flinkdbscan.operator.internal.track;

import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.internal.settings.Outputs;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/**
 * An alert that has been raised and not cleared. It is stored.
 *
 * @param latest as it would be raised now
 * @param on the track that its crowd was last in
 * @param own while its crowd is a part of a larger one, the footprint that it had alone; and otherwise empty
 */
public record OpenAlert(Alert latest, String on, Footprint own) {
    static final TypeInformation<OpenAlert> TYPE = Types.POJO(
            OpenAlert.class,
            Map.of("latest", Outputs.ALERTS.getTypeInfo(), "on", Types.STRING, "own", Types.POJO(Footprint.class)));

    boolean hasMerged() {
        return own.ids().length + own.cells().length > 0;
    }
}
