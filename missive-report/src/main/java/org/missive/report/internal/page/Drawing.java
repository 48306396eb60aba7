package org.missive.report.internal.page;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.missive.core.internal.util.TextTable;

/** A diagram of plain shapes and labels, in pixels from the top left. It shrinks to fit the page. */
public final class Drawing {
    private final String title;
    private final double width;
    private final double height;
    private final StringBuilder shapes = new StringBuilder();
    private String caption = "";

    public Drawing(String title, double width, double height) {
        this.title = title;
        this.width = width;
        this.height = height;
    }

    /** Sets the small print below the diagram. */
    public Drawing caption(String text) {
        caption = text;
        return this;
    }

    /** Adds a rectangle with rounded corners, and the text shown on hovering over it. */
    public void box(double[] bounds, double radius, String fill, String stroke, String tip) {
        shapes.append(String.format(
                        Locale.ROOT,
                        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"%.1f\" fill=\"%s\" stroke=\"%s\">",
                        bounds[0],
                        bounds[1],
                        bounds[2] - bounds[0],
                        bounds[3] - bounds[1],
                        radius,
                        Html.escape(fill),
                        Html.escape(stroke)))
                .append(tip.isEmpty() ? "" : Html.element("title", tip))
                .append("</rect>");
    }

    /** Adds text whose start, middle or end is at a point. */
    public void label(double x, double y, String anchor, int size, String text) {
        String opening = String.format(
                Locale.ROOT,
                "text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" font-size=\"%d\" dominant-baseline=\"central\" pointer-events=\"none\" fill=\"#1b2430\"",
                x,
                y,
                Html.escape(anchor),
                size);
        shapes.append(Html.element(opening, text));
    }

    /** Adds an arrow from one point to another that bends towards a third. */
    public void arrow(double[] from, double[] via, double[] to) {
        double angle = Math.atan2(to[1] - via[1], to[0] - via[0]);
        shapes.append(String.format(
                        Locale.ROOT,
                        "<path d=\"M%.1f %.1fQ%.1f %.1f %.1f %.1f\" fill=\"none\" stroke=\"#5a6675\"/>",
                        from[0],
                        from[1],
                        via[0],
                        via[1],
                        to[0],
                        to[1]))
                .append(String.format(
                        Locale.ROOT,
                        "<path d=\"M0 0L-9 3.5V-3.5Z\" fill=\"#5a6675\" transform=\"translate(%.1f %.1f) rotate(%.1f)\"/>",
                        to[0],
                        to[1],
                        Math.toDegrees(angle)));
    }

    /** A Hinton diagram of the first rows and columns of a matrix: each square's area is an entry's size. */
    public static Drawing hinton(String title, int columns, double[] values, IntFunction<String> labels) {
        int across = Math.min(columns, 60);
        int down = Math.min(values.length / columns, 40);
        int[] shown = IntStream.range(0, across * down)
                .map(at -> at / across * columns + at % across)
                .filter(cell -> Double.isFinite(values[cell]))
                .toArray();
        double largest = Arrays.stream(shown)
                .mapToDouble(cell -> Math.abs(values[cell]))
                .max()
                .orElse(0);
        double pitch = Math.min(30, 400.0 / Math.max(across, down));
        Drawing drawing = new Drawing(title, across * pitch, down * pitch);
        drawing.box(new double[] {0, 0, across * pitch, down * pitch}, 3, "#f5f7fa", "none", "");
        for (int cell : shown) {
            double half = largest == 0 ? 0 : 0.46 * pitch * Math.sqrt(Math.abs(values[cell]) / largest);
            int row = cell / columns;
            double x = (cell % columns + 0.5) * pitch;
            double y = (row + 0.5) * pitch;
            drawing.box(
                    new double[] {x - half, y - half, x + half, y + half},
                    0,
                    values[cell] < 0 ? "#d9660b" : "#1f62b8",
                    "none",
                    labels.apply(cell) + " = " + TextTable.number(values[cell], largest));
        }
        String part = across * down < values.length ? " Shown: the first " + down + " by " + across + "." : "";
        return drawing.caption(
                "Area is size, up to " + TextTable.number(largest, largest) + "; orange is negative." + part);
    }

    String html() {
        return "<figure" + (width > 420 ? " class=\"wide\">" : ">") + Html.element("h3", title)
                + String.format(
                        Locale.ROOT,
                        "<svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %.0f %.0f\" width=\"%.0f\" style=\"display:block;max-width:100%%;margin:10px auto\">",
                        Html.escape(title),
                        width,
                        height,
                        width)
                + shapes + "</svg>" + Html.element("figcaption", caption) + "</figure>";
    }
}
