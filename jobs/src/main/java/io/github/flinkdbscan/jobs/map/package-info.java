/** The self-contained map page. */
@NullMarked
package io.github.flinkdbscan.jobs.map;

import org.jspecify.annotations.NullMarked;
