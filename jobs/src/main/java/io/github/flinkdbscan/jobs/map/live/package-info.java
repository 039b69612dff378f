/** The live map: it follows the output topics of a job, and serves their newest windows. */
@NullMarked
package io.github.flinkdbscan.jobs.map.live;

import org.jspecify.annotations.NullMarked;
