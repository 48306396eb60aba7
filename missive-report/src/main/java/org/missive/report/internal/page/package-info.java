/** Self-contained HTML pages of prose, tables and plots. Start from {@link Page}. */
package org.missive.report.internal.page;
