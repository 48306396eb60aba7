/** The report of a regression. */
package org.missive.report.internal.regression;
