import org.jspecify.annotations.NullMarked;

/** The inference engine, and the types that all results share. */
// The modules that internal packages are exported to are built later, and some libraries have no descriptor.
@SuppressWarnings({"module", "requires-automatic", "exports"})
@NullMarked
module org.missive.core {
    requires transitive org.jspecify;
    requires ejml.core;
    requires ejml.ddense;
    requires hipparchus.core;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.rng.api;
    requires org.apache.commons.rng.sampling;
    requires org.apache.commons.rng.simple;
    requires org.apache.commons.statistics.distribution;
    requires org.bytedeco.openblas;

    exports org.missive.core;
    exports org.missive.core.internal.chain to
            org.missive.models;
    exports org.missive.core.internal.density to
            org.missive.models,
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.discrete to
            org.missive.models;
    exports org.missive.core.internal.exact to
            org.missive.regression;
    exports org.missive.core.internal.graph to
            org.missive.models,
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.implicit to
            org.missive.regression;
    exports org.missive.core.internal.integration to
            org.missive.models,
            org.missive.regression;
    exports org.missive.core.internal.likelihood to
            org.missive.regression;
    exports org.missive.core.internal.linalg to
            org.missive.cli,
            org.missive.data,
            org.missive.models,
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.math to
            org.missive.cli,
            org.missive.models,
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.method to
            org.missive.models,
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.node to
            org.missive.models,
            org.missive.regression;
    exports org.missive.core.internal.numerics to
            org.missive.models;
    exports org.missive.core.internal.prior to
            org.missive.models,
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.rows to
            org.missive.regression,
            org.missive.report;
    exports org.missive.core.internal.rule to
            org.missive.models,
            org.missive.regression;
    exports org.missive.core.internal.sampling to
            org.missive.regression;
    exports org.missive.core.internal.schedule to
            org.missive.models;
    exports org.missive.core.internal.shrinkage to
            org.missive.regression;
    exports org.missive.core.internal.util to
            org.missive.cli,
            org.missive.data,
            org.missive.models,
            org.missive.regression,
            org.missive.report,
            org.missive.spark;
}
