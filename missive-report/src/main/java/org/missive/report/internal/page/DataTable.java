package org.missive.report.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.Marginal;
import org.missive.core.internal.util.TextTable;
import org.missive.core.internal.util.Words;

/** A table of text. Columns that hold only numbers are set to the right. */
public final class DataTable {
    private static final int MOST_ROWS = 500;
    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9][-+0-9.,e]*%?|-?Inf|NA|");

    private final List<String> headings;
    private final List<List<String>> rows = new ArrayList<>();
    private long omitted;

    public DataTable(String... headings) {
        this.headings = List.of(headings);
    }

    /** Each parameter's mean, standard deviation and central 95% interval. */
    public static DataTable ofParameters(Map<String, ? extends Marginal> parameters) {
        return of(parameters, "mean", "sd");
    }

    /** Each parameter's estimate, standard error and 95% confidence interval. */
    public static DataTable ofEstimates(Map<String, ? extends Marginal> parameters) {
        return of(parameters, "estimate", "se");
    }

    private static DataTable of(Map<String, ? extends Marginal> parameters, String centre, String spread) {
        DataTable table = new DataTable("parameter", centre, spread, "2.5%", "97.5%");
        parameters.forEach(table::row);
        return table;
    }

    /** Adds a row. Those past the five hundredth are only counted. */
    public DataTable row(String... cells) {
        if (cells.length != headings.size()) {
            throw new IllegalArgumentException(cells.length + " cells under " + headings.size() + " headings");
        }
        if (rows.size() < MOST_ROWS) {
            rows.add(List.of(cells));
        } else {
            omitted++;
        }
        return this;
    }

    /** Adds a row of five cells: a name, the mean, the standard deviation and the central 95% interval. */
    public DataTable row(String name, Marginal marginal) {
        double lower = marginal.quantile(0.025);
        double upper = marginal.quantile(0.975);
        double unit = Math.min(marginal.sd(), (upper - lower) / 3);
        Stream<String> numbers = DoubleStream.of(marginal.mean(), marginal.sd(), lower, upper)
                .mapToObj(value -> TextTable.number(value, unit));
        return row(Stream.concat(Stream.of(name), numbers).toArray(String[]::new));
    }

    String html() {
        if (rows.isEmpty()) {
            return "";
        }
        List<String> styles = IntStream.range(0, headings.size())
                .mapToObj(c ->
                        rows.stream().allMatch(row -> NUMBER.matcher(row.get(c)).matches()) ? " class=\"n\"" : "")
                .toList();
        return "<div class=\"table\"><table><thead>" + line("th", styles, headings) + "</thead><tbody>"
                + rows.stream().map(row -> line("td", styles, row)).collect(Collectors.joining())
                + "</tbody></table></div>"
                + (omitted > 0
                        ? Html.element("p class=\"note\"", "And " + Words.count(omitted, "more row") + ".")
                        : "");
    }

    private static String line(String tag, List<String> styles, List<String> cells) {
        return IntStream.range(0, cells.size())
                .mapToObj(c -> Html.element(tag + styles.get(c), cells.get(c)))
                .collect(Collectors.joining("", "<tr>", "</tr>\n"));
    }
}
