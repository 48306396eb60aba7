import org.jspecify.annotations.NullMarked;

/** The command line. */
@NullMarked
module org.missive.cli {
    requires org.missive.report;
    requires info.picocli;
    requires jdk.httpserver;

    opens org.missive.cli.internal to
            info.picocli;
    opens org.missive.cli.internal.common to
            info.picocli;
    opens org.missive.cli.internal.general to
            info.picocli;
    opens org.missive.cli.internal.plan to
            info.picocli;
    opens org.missive.cli.internal.regression to
            info.picocli;
    opens org.missive.cli.internal.stream to
            info.picocli;
    opens org.missive.cli.internal.track to
            info.picocli;
}
