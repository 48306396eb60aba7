import org.jspecify.annotations.NullMarked;

/** General graphical models, dynamical models and the planner. */
// The modules that internal packages are exported to are built later, and some libraries have no descriptor.
@SuppressWarnings({"module", "requires-automatic", "exports"})
@NullMarked
module org.missive.models {
    requires transitive org.missive.data;
    requires com.fasterxml.jackson.core;
    requires hipparchus.core;
    requires java.desktop;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.numbers.rootfinder;
    requires org.apache.commons.statistics.distribution;

    exports org.missive.models.dynamics;
    exports org.missive.models.general;
    exports org.missive.models.latent;
    exports org.missive.models.planning;
    exports org.missive.models.internal.bugs to
            org.missive.cli;
    exports org.missive.models.internal.factor to
            org.missive.report;
    exports org.missive.models.internal.program to
            org.missive.report;
    exports org.missive.models.internal.series to
            org.missive.cli;
    exports org.missive.models.internal.solve to
            org.missive.cli,
            org.missive.report;
    exports org.missive.models.internal.tasks to
            org.missive.cli;
    exports org.missive.models.internal.tracking to
            org.missive.cli;
    exports org.missive.models.internal.unroll to
            org.missive.report;
}
