/** The report of a tracked series. */
package org.missive.report.internal.dynamics;
