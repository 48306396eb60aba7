import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.missive.report.internal.page.Interval;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Section;

/** Writes a page with the kinds of plot that the other checked reports may lack, and with degenerate data. */
final class Gallery {
    public static void main(String[] arguments) {
        double[] x = Plots.steps(40);
        double[][] surface = new double[40][40];
        for (int i = 0; i < 40; i++) {
            for (int j = 0; j < 40; j++) {
                surface[i][j] = i + j > 66 ? Double.NaN : Math.sin(i / 7.0) * Math.cos(j / 9.0);
            }
        }
        double[] noise = new Random(1).doubles(40).toArray();
        double[] growth = Arrays.stream(x).map(at -> Math.exp(at / 4)).toArray();
        List<String> names = List.of("first", "<img src=x>", "a label that is far too long to be shown in full on a phone");
        double[][] transitions = {{0.9, 0.1, 0}, {0.2, 0.7, 0.1}, {0, 0.4, 0.6}};

        Page page = new Page("Gallery", "Every kind of plot").warnings(List.of("this is <b>text</b>"));
        page.section("Plots")
                .plots(
                        Plots.heatMap("Surface", x, x, surface).axes("x", "y"),
                        Plots.matrix("Matrix", names, names, transitions).axes("to", "from"),
                        Plots.bars("Bars", names, new double[] {3, -1, 2}),
                        Plots.histogram("Histogram", noise),
                        Plot.of("Logarithmic").logY().line(names.get(1), x, growth).points(names.get(2), x, noise),
                        Plot.of("Constant, with a gap").line("", x, Arrays.stream(surface[39]).map(v -> 0 * v).toArray()),
                        Plots.intervals("One interval", List.of(Interval.of("only", 1, 0, 3))));
        Section root = page.section("Tree").openDetails("root");
        root.details("leaf");
        root.details("branch").plots(Plot.of("Drawn once unfolded").points("", x, noise));
        page.save(Path.of(arguments[0]));
    }
}
