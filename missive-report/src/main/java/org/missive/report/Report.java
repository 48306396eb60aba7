package org.missive.report;

import java.nio.file.Path;
import org.missive.core.BadInputException;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.regression.RegressionPage;

/** A fit in words, tables and plots, as one HTML page that needs no network. Instances are immutable. */
public final class Report {
    private final Page page;

    private Report(Page page) {
        this.page = page;
    }

    /** Reports on a fit alone. The page has no rugs, residuals or calibration, and holds no rows. */
    public static Report of(Fit fit) {
        return new Report(RegressionPage.of(fit, null));
    }

    /**
     * Reports on a fit and how well it describes some rows: those it was fitted to, or new ones.
     *
     * @throws BadInputException if the rows lack a column of the model, or hold a value that it cannot score
     */
    public static Report of(Fit fit, Table rows) {
        return new Report(RegressionPage.of(fit, Frame.of(rows)));
    }

    /** Returns the page. */
    public String html() {
        return page.html();
    }

    /**
     * Writes the page. An existing file is replaced in one step, or not at all.
     *
     * @throws BadInputException if the file cannot be written
     */
    public void save(Path file) {
        page.save(file);
    }
}
