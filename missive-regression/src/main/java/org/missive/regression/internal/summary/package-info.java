/** A fit's summary, as text and as JSON. */
package org.missive.regression.internal.summary;
