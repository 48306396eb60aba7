package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputTest {
    private static final String STRAY = "y,x\n1,1\n2,2\n4,3+\n3,1\n5,2\n6,3+\n2,1\n";

    @TempDir
    Path folder;

    private static Invocation fit(String data, String formula, String... flags) {
        return Invocation.withInput(
                data,
                Stream.concat(Stream.of("fit", "-", formula), Stream.of(flags)).toArray(String[]::new));
    }

    @Test
    void aGermanExportGivesTheFitOfTheCleanFile() throws IOException {
        String clean = Files.readString(Path.of(Invocation.SLEEP));
        String export = "\uFEFFSchlafstudie;;\r\n;;\r\n"
                + clean.replace(',', ';').replace('.', ',').replace("\n", "\r\n") + ";;\r\n";
        assertThat(fit(export, "Reaction ~ Days + (1 | Subject)", "--json"))
                .isEqualTo(fit(clean, "Reaction ~ Days + (1 | Subject)", "--json"));
    }

    @Test
    void aStrayWordIsReportedUnlessTheColumnIsSaidToBeLabels() {
        Invocation refused = fit(STRAY, "y ~ x");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("standard input, line 4: x is \"3+\"", "--text x");
        assertThat(fit(STRAY, "y ~ x", "--text", "x").out()).contains("x3+");
        assertThat(fit(STRAY, "y ~ factor(x)").out()).contains("factor(x)3+");
        assertThat(fit(STRAY, "y ~ (1 | x)").out()).contains("x (3 groups)");
        assertThat(fit(STRAY, "y ~ x", "--na", "3+").err()).contains("dropped 2 rows");
    }

    @Test
    void theFlagThatAMessageNamesSettlesIt() {
        String data = "y;x\n1;1,200\n2;2,500\n4;3,100\n3;4,700\n";
        assertThat(fit(data, "y ~ x").err()).contains("line 2", "--decimal point (1200) or --decimal comma (1.2)");
        assertThat(fit(data, "y ~ x", "--decimal", "comma"))
                .isEqualTo(fit("y,x\n1,1.2\n2,2.5\n4,3.1\n3,4.7\n", "y ~ x"));
    }

    @Test
    void aModelReadsItsOwnTrainingFileAgain() {
        String model = folder.resolve("m.json").toString();
        String data =
                "ok,day\ntrue,13/01/2024\nfalse,02/02/2024\ntrue,03/03/2024\nfalse,04/04/2024\nfalse,01/01/2024\n";
        fit(data, "ok ~ day", "--family", "binomial", "--out", model);
        assertThat(Invocation.withInput(data, "check", model, "-").status()).isZero();
        assertThat(Invocation.withInput("day\n02/02/2024\n04/03/2024\n", "predict", model, "-")
                        .out()
                        .lines()
                        .toList()
                        .get(1))
                .isEqualTo(Invocation.withInput(data, "predict", model, "-")
                        .out()
                        .lines()
                        .toList()
                        .get(2)
                        .substring("false,".length()));
    }

    @Test
    void lookalikeLevelsReachTheFitsWarnings() {
        assertThat(fit("y,g\n1,a\n2,A\n3,b\n4,b\n2,a\n", "y ~ g", "--json").out())
                .contains("differ only in case");
    }

    @Test
    void predictEchoesCellsAsTextAndKeepsEveryRowInPlace() {
        String model = folder.resolve("m.json").toString();
        fit("y,x\n1,1\n2,2\n4,3\n3,4\n", "y ~ x", "--out", model);
        Invocation run = Invocation.withInput("x,=h,n,n\n-1,=1+1,007,N/A\n,,,\n2,a;@b,-x,+3\n", "predict", model, "-");
        assertThat(run.out().lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("x,'=h,n,n...4,mean,sd,lower,upper"),
                        line -> assertThat(line).startsWith("-1,'=1+1,007,N/A,"),
                        line -> assertThat(line).isEqualTo("NA,NA,NA,NA,NA,NA,NA,NA"),
                        line -> assertThat(line).startsWith("2,\"a;@b\",'-x,+3,"));
    }
}
