/** The commands that add rows to a fit. */
@NullMarked
package org.missive.cli.internal.stream;

import org.jspecify.annotations.NullMarked;
