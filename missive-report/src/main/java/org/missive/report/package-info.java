/** Reports of fits, as HTML files that work offline. */
@NullMarked
package org.missive.report;

import org.jspecify.annotations.NullMarked;
