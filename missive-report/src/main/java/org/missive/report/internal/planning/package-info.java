/** The inspector: a page that shows what an agent knew, believed and considered. */
@NullMarked
package org.missive.report.internal.planning;

import org.jspecify.annotations.NullMarked;
