package org.missive.core.internal.util;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.missive.core.Marginal;

/** A table for a terminal, with names on the left and each column of numbers lined up on its decimal point. */
public final class TextTable {
    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(String... headings) {
        this.headings = List.of(headings);
    }

    /** A number with as many decimals as give its uncertainty three significant digits. */
    public static String number(double value, double uncertainty) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
        }
        double unit = Double.isFinite(uncertainty) && uncertainty > 0
                ? uncertainty
                : value == 0 ? 100 : Math.max(Math.abs(value), 1e-300);
        // A double has no more digits than this to show.
        int decimals = 2 - (int) Math.floor(Math.log10(Math.max(unit, 1e-14 * Math.abs(value))));
        BigDecimal rounded = BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN);
        double size = Math.max(Math.abs(value), unit);
        if (size >= 1e-4 && size < 1e9) {
            return rounded.toPlainString();
        }
        int exponent = (int) Math.floor(Math.log10(size));
        return rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
    }

    public static String fixed(double value, int decimals) {
        return number(value, Math.pow(10, 2.5 - decimals));
    }

    public void add(String... cells) {
        List<String> row = new ArrayList<>();
        for (String cell : cells) {
            row.add(Words.visible(cell));
        }
        rows.add(row);
    }

    /** Adds a parameter's mean, standard deviation and central 95% interval. */
    public void add(String name, Marginal marginal) {
        double lower = marginal.quantile(0.025);
        double upper = marginal.quantile(0.975);
        double unit = Math.min(marginal.sd(), (upper - lower) / 3);
        add(name, number(marginal.mean(), unit), number(marginal.sd(), unit), number(lower, unit), number(upper, unit));
    }

    /** Adds a line that stands by itself, such as the title of the rows below it. */
    public void addLine(String line) {
        add(line);
    }

    @Override
    public String toString() {
        int columns = headings.size();
        int[] whole = new int[columns];
        int[] fraction = new int[columns];
        for (List<String> row : rows) {
            for (int c = 0; c < row.size() && row.size() > 1; c++) {
                whole[c] = Math.max(whole[c], c == 0 ? row.get(0).length() : point(row.get(c)));
                fraction[c] = Math.max(fraction[c], c == 0 ? 0 : row.get(c).length() - point(row.get(c)));
            }
        }
        StringBuilder text = new StringBuilder();
        for (int c = 0; c < columns; c++) {
            whole[c] = Math.max(whole[c], headings.get(c).length() - fraction[c]);
            String padding = " ".repeat(whole[c] + fraction[c] - headings.get(c).length());
            text.append(c == 0 ? headings.get(0) + padding : "  " + padding + headings.get(c));
        }
        text.append('\n');
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(row.get(0));
            line.append(" ".repeat(Math.max(0, whole[0] - line.length())));
            for (int c = 1; c < row.size(); c++) {
                String cell = row.get(c);
                line.append(" ".repeat(2 + whole[c] - point(cell))).append(cell);
                line.append(" ".repeat(fraction[c] - cell.length() + point(cell)));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    private static int point(String cell) {
        return cell.indexOf('.') < 0 ? cell.length() : cell.indexOf('.');
    }
}
