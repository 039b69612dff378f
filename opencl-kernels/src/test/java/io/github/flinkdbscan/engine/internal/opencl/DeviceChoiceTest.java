package io.github.flinkdbscan.engine.internal.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.engine.internal.DeviceAssignment;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DeviceChoiceTest {
    private static final List<Device> MACHINE = List.of(
            device(0, "Xeon", "PoCL", false, true, -1),
            device(1, "Iris", "Intel", true, true, 2),
            device(2, "L4", "NVIDIA CUDA", true, true, 90),
            device(3, "L4", "NVIDIA CUDA", true, true, 40));

    @Test
    void subtasksTakeTurnsAtTheBestGpus() {
        assertThat(order(null, new DeviceAssignment(0, null))).containsExactly(2, 3, 1, 0);
        assertThat(order(null, new DeviceAssignment(1, null))).containsExactly(3, 2, 1, 0);
        assertThat(order(null, new DeviceAssignment(2, null))).startsWith(2);
    }

    @Test
    void grantedIndexesCountAlongTheBus() {
        assertThat(order(null, new DeviceAssignment(0, Set.of(0)))).containsExactly(3, 0);
        assertThat(order(null, new DeviceAssignment(0, Set.of()))).containsExactly(0);
    }

    @Test
    void deviceIsFoundByNumberTypeOrName() {
        assertThat(order("1", DeviceAssignment.ANYWHERE)).containsExactly(1);
        assertThat(order("CPU", DeviceAssignment.ANYWHERE)).containsExactly(0);
        assertThat(order("nvidia", DeviceAssignment.ANYWHERE)).containsExactly(2, 3);
        assertThatThrownBy(() -> order("radeon", DeviceAssignment.ANYWHERE))
                .hasMessageContainingAll("radeon", "0 (Xeon)");
    }

    private static List<Integer> order(String wanted, DeviceAssignment placement) {
        return DeviceChoice.ranked(MACHINE, wanted, placement).stream()
                .map(Device::number)
                .toList();
    }

    private static Device device(int number, String name, String platform, boolean gpu, boolean float64, long bus) {
        return new Device(
                number,
                name,
                platform,
                gpu,
                !name.equals("L4"),
                float64,
                name.equals("L4") ? 8 : 24,
                256,
                1 << 15,
                1 << 30,
                1 << 28,
                bus,
                true,
                null,
                null);
    }
}
