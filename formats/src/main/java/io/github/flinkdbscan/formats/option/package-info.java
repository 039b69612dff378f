/** The options of reading, as messages refer to them. */
@NullMarked
package io.github.flinkdbscan.formats.option;

import org.jspecify.annotations.NullMarked;
