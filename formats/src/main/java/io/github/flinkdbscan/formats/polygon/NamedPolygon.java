package io.github.flinkdbscan.formats.polygon;

/**
 * A polygon of a file, or one part of a multipolygon.
 *
 * @param feature the number of its feature, from 1
 * @param name empty unless names were asked for
 * @param rings as in GeoJSON
 */
@SuppressWarnings("ArrayRecordComponent")
public record NamedPolygon(int feature, String name, double[][][] rings) {}
