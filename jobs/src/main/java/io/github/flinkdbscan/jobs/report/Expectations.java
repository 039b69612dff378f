package io.github.flinkdbscan.jobs.report;

import io.github.flinkdbscan.formats.option.Checks;
import java.util.Map;

/**
 * What a run's report is held against, and told with.
 *
 * @param areaCounters for each file of areas, the name of the accumulator that counts what it left out
 */
public record Expectations(Checks checks, boolean waitsForAlerts, Map<String, String> areaCounters) {}
