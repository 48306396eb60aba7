package org.missive.report.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.missive.data.internal.json.JsonObject;

/**
 * Layers on one pair of axes, drawn in the order added. {@link Plots} has ready-made ones.
 *
 * <p>Layers with the same name share a colour and an entry in the legend; the name "" takes the first colour and has no
 * entry. NaN leaves a gap. Data of any length may be given: it is thinned to what a screen can show.
 */
public final class Plot {
    private final String title;
    private final JsonObject horizontal = new JsonObject();
    private final JsonObject vertical = new JsonObject();
    private final List<JsonObject> layers = new ArrayList<>();
    private String caption = "";
    private String sampling = "";
    private boolean wide;

    private Plot(String title) {
        this.title = title;
    }

    public static Plot of(String title) {
        return new Plot(title);
    }

    /** Labels the axes. */
    public Plot axes(String x, String y) {
        horizontal.put("label", x);
        vertical.put("label", y);
        return this;
    }

    /** Sets the small print below the plot. */
    public Plot caption(String text) {
        caption = text;
        return this;
    }

    /** Takes a whole row of the page, as suits a long series. */
    public Plot wide() {
        wide = true;
        return this;
    }

    /** Makes the vertical axis logarithmic. */
    public Plot logY() {
        vertical.put("log", true);
        return this;
    }

    /** Labels the horizontal axis with dates, for values that count days since 1970. */
    public Plot datesX() {
        horizontal.put("dates", true);
        return this;
    }

    /** Fixes the range of the vertical axis. */
    public Plot rangeY(double least, double greatest) {
        vertical.put("range", new double[] {least, greatest});
        return this;
    }

    /** Adds a line. */
    public Plot line(String name, double[] x, double[] y) {
        int[] kept = Thinning.peaks(y);
        return layer("line", name, Thinning.pick(x, kept), Thinning.pick(y, kept));
    }

    /** Adds a shaded band. Bands that overlap are darker. */
    public Plot band(String name, double[] x, double[] lower, double[] upper) {
        return band(name, "band", x, lower, upper);
    }

    /** Adds a band that is called something else on hovering, such as "50% band". */
    public Plot band(String name, String meaning, double[] x, double[] lower, double[] upper) {
        return labelledLayer("band", name, List.of(meaning), Thinning.envelope(x, lower, upper));
    }

    /** Adds points in a colour. */
    public Plot points(String name, double[] x, double[] y) {
        return scatter("points", name, x, y);
    }

    /** Adds faint grey points: the data behind a fit. */
    public Plot dots(double[] x, double[] y) {
        return scatter("dots", "", x, y);
    }

    /** Adds points with vertical intervals. */
    public Plot errorBars(String name, double[] x, double[] y, double[] lower, double[] upper) {
        int[] kept = Thinning.spaced(x.length, Thinning.MOST_BARS);
        return layer(
                "errors",
                name,
                Thinning.pick(x, kept),
                Thinning.pick(y, kept),
                Thinning.pick(lower, kept),
                Thinning.pick(upper, kept));
    }

    /** Adds a tick on the horizontal axis at each value. */
    public Plot rug(double[] x) {
        double[] distinct =
                Arrays.stream(x).filter(Double::isFinite).sorted().distinct().toArray();
        return layer("rug", "", Thinning.pick(distinct, Thinning.spaced(distinct.length, Thinning.MOST_BARS)));
    }

    /** Adds a dashed line across the plot at a height. */
    public Plot horizontal(double y) {
        return layer("horizontal", "", new double[] {y});
    }

    /** Adds a dashed upright line. */
    public Plot vertical(double x) {
        return layer("vertical", "", new double[] {x});
    }

    /** Adds the dashed line y = x. */
    public Plot diagonal() {
        return layer("diagonal", "");
    }

    /** Names the whole-numbered places 0, 1, … on the axes. An empty list leaves an axis numeric. */
    Plot categories(List<String> x, List<String> y) {
        horizontal.put("categories", x.isEmpty() ? null : x);
        vertical.put("categories", y.isEmpty() ? null : y);
        return this;
    }

    /** Adds columns of numbers, whose meaning for each mark is given in marks.js. */
    Plot layer(String mark, String name, double[]... columns) {
        return labelledLayer(mark, name, List.of(), columns);
    }

    Plot labelledLayer(String mark, String name, List<String> labels, double[]... columns) {
        layers.add(new JsonObject()
                .put("mark", mark)
                .put("name", name)
                .put("labels", labels)
                .put("columns", Stream.of(columns).map(Thinning::rounded).toList()));
        return this;
    }

    /** Says below the plot that only some of the data are shown. */
    Plot showing(String which, int shown, int all) {
        if (shown < all) {
            sampling = String.format(Locale.ROOT, "Shown: %,d of %,d, %s.", shown, all, which);
        }
        return this;
    }

    String html() {
        JsonObject plot = new JsonObject()
                .put("title", title)
                .put("x", horizontal)
                .put("y", vertical)
                .put("layers", layers);
        String smallPrint = (caption + " " + sampling).strip();
        return (wide ? "<figure class=\"wide\">" : "<figure>")
                + Html.heading(title)
                + "<div class=\"plot\" role=\"img\" aria-label=\"" + Html.escape(title) + "\"></div>"
                + Html.data(plot)
                + (smallPrint.isEmpty() ? "" : Html.element("figcaption", smallPrint))
                + "</figure>";
    }

    private Plot scatter(String mark, String name, double[] x, double[] y) {
        int[] kept = Thinning.sample(x.length, Thinning.MOST_POINTS);
        return layer(mark, name, Thinning.pick(x, kept), Thinning.pick(y, kept))
                .showing("chosen at random", kept.length, x.length);
    }
}
