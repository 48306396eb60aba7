/** A fit's summary, as text and as JSON. */
@NullMarked
package org.missive.regression.internal.summary;

import org.jspecify.annotations.NullMarked;
