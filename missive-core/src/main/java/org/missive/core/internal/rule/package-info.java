/** The ways in which one non-Gaussian row becomes a Gaussian message. */
@NullMarked
package org.missive.core.internal.rule;

import org.jspecify.annotations.NullMarked;
