package io.github.flinkdbscan.formats.polygon;

import org.jspecify.annotations.Nullable;

/**
 * A polygon of a file, or one part of a multipolygon.
 *
 * @param feature the number of its feature, from 1
 * @param name null if the feature has none
 * @param rings as in GeoJSON
 */
@SuppressWarnings("ArrayRecordComponent")
public record NamedPolygon(int feature, @Nullable String name, double[][][] rings) {}
