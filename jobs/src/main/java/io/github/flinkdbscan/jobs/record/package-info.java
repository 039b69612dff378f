/** What travels through the job: readings and rejects. */
@NullMarked
package io.github.flinkdbscan.jobs.record;

import org.jspecify.annotations.NullMarked;
