/** A span of a topic in a folder, which replays with no broker to the live job's answer. {@code docs/incidents.md} has the format. */
@NullMarked
package io.github.flinkdbscan.jobs.capture;

import org.jspecify.annotations.NullMarked;
