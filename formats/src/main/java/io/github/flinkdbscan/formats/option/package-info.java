/** The options of reading, as messages refer to them, and the doubts and advice that name them. */
@NullMarked
package io.github.flinkdbscan.formats.option;

import org.jspecify.annotations.NullMarked;
