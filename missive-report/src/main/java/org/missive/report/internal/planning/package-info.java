/** The inspector: a page that shows what an agent knew, believed and considered. */
package org.missive.report.internal.planning;
