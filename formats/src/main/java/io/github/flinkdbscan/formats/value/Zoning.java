package io.github.flinkdbscan.formats.value;

import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a written time came by its offset.
 *
 * @param written whether the time names its zone or offset itself
 * @param clockChange the change of clocks that makes it occur twice or never, if any
 * @param meanings those of its abbreviation that the user's zone leaves open; the first was taken
 */
public record Zoning(boolean written, @Nullable ZoneOffsetTransition clockChange, List<Zones.Meaning> meanings) {}
