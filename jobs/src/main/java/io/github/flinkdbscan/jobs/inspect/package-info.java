/** What the {@code inspect} command finds out about an input, without clustering it. */
@NullMarked
package io.github.flinkdbscan.jobs.inspect;

import org.jspecify.annotations.NullMarked;
