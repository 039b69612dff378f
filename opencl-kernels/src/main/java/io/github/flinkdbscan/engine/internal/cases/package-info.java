/** Inputs that invite mistakes, which the tests and the check of a device share. Not API. */
@NullMarked
package io.github.flinkdbscan.engine.internal.cases;

import org.jspecify.annotations.NullMarked;
