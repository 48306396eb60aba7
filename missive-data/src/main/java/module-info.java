import org.jspecify.annotations.NullMarked;

/** Tables, and the reading of files. */
// The modules that internal packages are exported to are built later, and some libraries have no descriptor.
@SuppressWarnings({"module", "requires-automatic", "exports"})
@NullMarked
module org.missive.data {
    requires transitive org.missive.core;
    requires aircompressor;
    requires ch.randelshofer.fastdoubleparser;
    requires com.fasterxml.jackson.core;
    requires org.apache.commons.compress;
    requires org.dhatim.fastexcel.reader;

    exports org.missive.data;
    exports org.missive.data.internal to
            org.missive.cli,
            org.missive.models,
            org.missive.regression,
            org.missive.report,
            org.missive.spark;
    exports org.missive.data.internal.cell to
            org.missive.cli,
            org.missive.regression;
    exports org.missive.data.internal.csv to
            org.missive.cli;
    exports org.missive.data.internal.json to
            org.missive.cli,
            org.missive.models,
            org.missive.regression,
            org.missive.report;
}
