/** The command line. Its commands, flags and output are the interface; these classes are not. */
@NullMarked
package org.missive.cli.internal;

import org.jspecify.annotations.NullMarked;
