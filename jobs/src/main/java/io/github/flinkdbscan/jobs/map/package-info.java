/** The maps: this package has what the recorded and the live one share. It knows no Flink, and only reads what a job wrote. */
@NullMarked
package io.github.flinkdbscan.jobs.map;

import org.jspecify.annotations.NullMarked;
