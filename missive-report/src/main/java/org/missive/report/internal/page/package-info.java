/** Self-contained HTML pages of prose, tables and plots. Start from {@link Page}. */
@NullMarked
package org.missive.report.internal.page;

import org.jspecify.annotations.NullMarked;
