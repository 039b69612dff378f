/** Reads the polygons of a GeoJSON file. */
@NullMarked
package io.github.flinkdbscan.formats.polygon;

import org.jspecify.annotations.NullMarked;
