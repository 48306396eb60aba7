/** The distributions of responses: what each reads, its parameters, its density and what can be predicted of it. */
@NullMarked
package org.missive.regression.internal.family;

import org.jspecify.annotations.NullMarked;
