package org.missive.cli.internal;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import org.missive.cli.internal.common.Console;

/** One run of the command line, in this process. */
public record Invocation(int status, String out, String err) {
    public static final String SLEEP = "../examples/sleepstudy.csv";

    public static Invocation of(String... arguments) {
        return withInput("", arguments);
    }

    public static Invocation withInput(String input, String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(arguments, new Console(in, new PrintWriter(out), new PrintWriter(err), false));
        return new Invocation(status, out.toString(), err.toString());
    }
}
