package io.github.flinkdbscan.engine;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    @Test
    void errorNamesThePointAndItsValue() {
        double[] many = new double[200_000];
        many[70_001] = Double.NaN;
        many[190_000] = Double.NEGATIVE_INFINITY;
        assertThatThrownBy(() -> Points.of(Space.sensors(2), many))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("point 35000: coordinate 2 is NaN, not a finite number");
        assertThatThrownBy(() -> Points.of(Space.sensors(1), new double[] {1 / 0.0}))
                .hasMessageContaining("Infinity");
        assertThatThrownBy(() -> Points.of(Space.gps(), new double[] {95, 0})).hasMessageContaining("latitude 95.0");
        assertThatThrownBy(() -> Points.of(Space.gps(), new double[] {0, -181}))
                .hasMessageContaining("longitude -181.0");
        assertThatThrownBy(() -> Points.of(Space.gps(), new double[2], new int[] {0}))
                .hasMessageContaining("weight 0");
    }

    @Test
    void arraysOfTheWrongLengthAreRefused() {
        assertThatThrownBy(() -> Points.of(Space.gps(), new double[3])).hasMessageContaining("3 coordinates");
        assertThatThrownBy(() -> Points.of(Space.gps(), new double[2], new int[2]))
                .hasMessageContaining("2 weights for 1");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY, 1e200})
    void badEpsIsNamed(double eps) {
        assertThatThrownBy(() -> new DbscanParameters(eps, 1)).hasMessageContaining("eps is " + eps);
    }

    @Test
    void badCountsAreNamed() {
        assertThatThrownBy(() -> new DbscanParameters(1, 0)).hasMessageContaining("minPoints is 0");
        assertThatThrownBy(() -> Space.sensors(9)).hasMessageContaining("9 dimensions");
        assertThatThrownBy(() -> EngineOptions.of(EngineKind.AUTO).withDeviceMemory(5))
                .hasMessageContaining("5 bytes");
    }
}
