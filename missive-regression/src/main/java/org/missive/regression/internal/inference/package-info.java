/** The methods: each runs a problem's graph and gives an estimate. */
@NullMarked
package org.missive.regression.internal.inference;

import org.jspecify.annotations.NullMarked;
