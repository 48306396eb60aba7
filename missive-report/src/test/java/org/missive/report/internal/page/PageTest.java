package org.missive.report.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.missive.core.internal.math.NormalMixture;
import org.missive.data.internal.json.JsonText;

class PageTest {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)>\"&<!--";

    /** The numbers that the browser gets for a plot's first layer. */
    private static List<double[]> columns(Plot plot) {
        String html = plot.html();
        String json = html.substring(html.indexOf('{'), html.indexOf("</script>"));
        return JsonText.parseLine(json)
                .objects("layers", layer -> layer.rows("columns"))
                .get(0);
    }

    @Test
    void textStaysText() {
        Page page = new Page(MARKUP, MARKUP)
                .fact(MARKUP, MARKUP)
                .warnings(List.of(MARKUP))
                .command(MARKUP);
        page.section(MARKUP)
                .prose(MARKUP)
                .note(MARKUP)
                .code(MARKUP)
                .list(List.of(MARKUP))
                .table(new DataTable(MARKUP).row(MARKUP))
                .plots(Plots.bars(MARKUP, List.of(MARKUP), new double[] {1})
                        .axes(MARKUP, MARKUP)
                        .caption(MARKUP))
                .details(MARKUP)
                .details(MARKUP);
        assertThat(page.content()).doesNotContain("<img", "<!--").containsOnlyOnce("</script>");
        assertThat(page.liveHtml(MARKUP, 1)).doesNotContain("<img src=x");
    }

    @Test
    void aPageEmbedsItsLibraryWithItsLicenceAndLeavesOutEmptySections() {
        Page page = new Page("Test", "title");
        page.section("Nothing here").plots(List.of()).table(new DataTable("a"));
        assertThat(page.html())
                .contains("The Apache Software Foundation", "Mike Bostock", "default-src 'none'")
                .doesNotContain("Nothing here", "<script src", "connect-src");
    }

    @Test
    void aMillionPointsKeepTheirSpikeInASmallPlot() {
        double[] x = Plots.steps(1_000_000);
        double[] y = new SplittableRandom(1).doubles(x.length).toArray();
        y[123_456] = 50;
        assertThat(columns(Plot.of("").line("", x, y)).get(1)).contains(50);
        assertThat(columns(Plot.of("").band("", x, y, y)).get(2)).contains(50);
        assertThat(Plot.of("").dots(x, y).band("", x, y, y).line("", x, y).html())
                .contains("2,000 of 1,000,000")
                .hasSizeLessThan(100_000);
    }

    @Test
    void aHeatMapListsItsCellsColumnByColumn() {
        double[][] values = {{1, 2, 3}, {4, Double.NaN, 6}};
        assertThat(columns(Plots.heatMap("", Plots.steps(2), Plots.steps(3), values))
                        .get(2))
                .containsExactly(1, 2, 3, 4, Double.NaN, 6);
        assertThat(columns(Plots.matrix("", List.of("a", "b"), List.of("c", "d", "e"), values))
                        .get(2))
                .containsExactly(1, 4, 2, Double.NaN, 3, 6);
    }

    @Test
    void aDensityFromQuantilesMatchesTheNormalDensity() {
        DensityCurve curve = DensityCurve.of(NormalMixture.of(3, 2));
        for (int i = 0; i < curve.x().length; i++) {
            double z = (curve.x()[i] - 3) / 2;
            assertThat(curve.height()[i]).isCloseTo(Math.exp(-z * z / 2) / Math.sqrt(8 * Math.PI), within(0.005));
        }
    }

    @Property(seed = "1", tries = 100)
    void roundingKeepsPlacesInAnyUnits(@ForAll @IntRange(min = -30, max = 30) int power, @ForAll boolean offset) {
        double unit = Math.pow(10, power);
        double[] values = new SplittableRandom(power)
                .doubles(50)
                .map(u -> unit * (u + (offset ? 1e8 : 0)))
                .toArray();
        List<Number> rounded = Thinning.rounded(values);
        for (int i = 0; i < values.length; i++) {
            assertThat(rounded.get(i).doubleValue()).isCloseTo(values[i], within(unit * 1e-4));
        }
    }
}
