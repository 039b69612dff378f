/** The user's expressions, in CEL. Only this package knows that library, and a run with no expression never comes here. */
@NullMarked
package io.github.flinkdbscan.formats.expression;

import org.jspecify.annotations.NullMarked;
