/** The command for dynamical models. */
@NullMarked
package org.missive.cli.internal.track;

import org.jspecify.annotations.NullMarked;
