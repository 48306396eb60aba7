package org.missive.cli.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.missive.cli.internal.common.Console;

/** Runs each common command once on simulated data, so that the launcher can archive the classes that they load. */
public final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        Path data = Files.createTempFile("missive", ".csv");
        Path model = Files.createTempFile("missive", ".json");
        try {
            Files.writeString(data, simulate());
            String rows = data.toString();
            String saved = model.toString();
            run("fit", rows, "y ~ x * f + s(z) + (x | g)", "--out", saved);
            run("fit", rows, "y ~ x + s(z) + s(x)");
            run("predict", saved, rows);
            run("draws", saved, "--count", "2", "--at", rows);
            run("fit", rows, "y ~ log(z) + (1 | g) + (1 | h) + (1 | f)", "--json", "--priors", "diffuse");
            run("fit", rows, "b ~ x + (1 | g)", "--family", "binomial", "--method", "vmp");
            run("fit", rows, "cbind(b, 1 - b) ~ factor(b + n > 2) + (1 | g)", "--family", "binomial");
            run("fit", rows, "b ~ x", "--family", "binomial", "--link", "probit");
            run("fit", rows, "n ~ x", "--family", "poisson");
            run("fit", rows, "n ~ x", "--family", "negbinomial");
            // A file of several blocks is read in parallel.
            Files.writeString(data, simulate() + simulate().split("\n", 2)[1].repeat(5));
            run("fit", rows, "y ~ x + (1 | g)");
        } finally {
            Files.delete(data);
            Files.delete(model);
        }
    }

    private static void run(String... arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Main.run(arguments, new Console(InputStream.nullInputStream(), nowhere, nowhere, /* interactive= */ false));
    }

    /** The two crossed groupings are large enough to load the native library. */
    private static String simulate() {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("y,b,n,x,z,f,g,h\n");
        for (int row = 0; row < 1600; row++) {
            double x = random.nextGaussian();
            csv.append(x + random.nextGaussian()).append(',').append(random.nextInt(2));
            csv.append(',')
                    .append(random.nextInt(5))
                    .append(',')
                    .append(x)
                    .append(',')
                    .append(random.nextDouble());
            csv.append(",f")
                    .append(row % 3)
                    .append(",g")
                    .append(row / 4)
                    .append(',')
                    .append(row % 397)
                    .append('\n');
        }
        return csv.toString();
    }
}
