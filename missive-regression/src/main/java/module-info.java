import org.jspecify.annotations.NullMarked;

/** Regression from a table and formulas. */
// The modules that internal packages are exported to are built later, and some libraries have no descriptor.
@SuppressWarnings({"module", "requires-automatic", "exports"})
@NullMarked
module org.missive.regression {
    requires transitive org.missive.data;
    requires ejml.core;
    requires ejml.ddense;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.numbers.rootfinder;
    requires org.apache.commons.statistics.distribution;

    exports org.missive.regression;
    exports org.missive.regression.internal.basis to
            org.missive.report;
    exports org.missive.regression.internal.cluster to
            org.missive.spark;
    exports org.missive.regression.internal.compatibility to
            org.missive.report;
    exports org.missive.regression.internal.family to
            org.missive.cli,
            org.missive.report,
            org.missive.spark;
    exports org.missive.regression.internal.file to
            org.missive.cli,
            org.missive.spark;
    exports org.missive.regression.internal.formula to
            org.missive.cli,
            org.missive.report,
            org.missive.spark;
    exports org.missive.regression.internal.graph to
            org.missive.report;
    exports org.missive.regression.internal.model to
            org.missive.cli,
            org.missive.report,
            org.missive.spark;
    exports org.missive.regression.internal.penalty to
            org.missive.report;
    exports org.missive.regression.internal.posterior to
            org.missive.cli,
            org.missive.report,
            org.missive.spark;
    exports org.missive.regression.internal.prior to
            org.missive.spark;
    exports org.missive.regression.internal.serial to
            org.missive.report;
    exports org.missive.regression.internal.stream to
            org.missive.cli,
            org.missive.spark;
    exports org.missive.regression.internal.summary to
            org.missive.cli,
            org.missive.report;
    exports org.missive.regression.internal.term to
            org.missive.cli,
            org.missive.report;
    exports org.missive.regression.internal.training to
            org.missive.spark;
    exports org.missive.regression.internal.variable to
            org.missive.cli,
            org.missive.report,
            org.missive.spark;
}
