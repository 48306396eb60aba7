import org.jspecify.annotations.NullMarked;

/** Reports as single HTML files. */
// The modules that internal packages are exported to are built later, and some libraries have no descriptor.
@SuppressWarnings({"module", "requires-automatic", "exports"})
@NullMarked
module org.missive.report {
    requires transitive org.missive.models;
    requires transitive org.missive.regression;
    requires org.apache.commons.statistics.distribution;

    exports org.missive.report;
    exports org.missive.report.internal.dynamics to
            org.missive.cli;
    exports org.missive.report.internal.general to
            org.missive.cli;
    exports org.missive.report.internal.page to
            org.missive.cli;
    exports org.missive.report.internal.planning to
            org.missive.cli;
    exports org.missive.report.internal.regression to
            org.missive.cli;
}
