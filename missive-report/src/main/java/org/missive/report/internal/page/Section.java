package org.missive.report.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A run of blocks under a heading, in the order added. */
public final class Section {
    private final String heading;
    private final List<Consumer<StringBuilder>> blocks = new ArrayList<>();

    Section(String heading) {
        this.heading = heading;
    }

    /** Adds a paragraph. */
    public Section prose(String text) {
        return add(Html.element("p", text));
    }

    /** Adds a paragraph of small print. */
    public Section note(String text) {
        return add(Html.element("p class=\"note\"", text));
    }

    /** Adds a bulleted list. */
    public Section list(List<String> items) {
        return items.isEmpty()
                ? this
                : add(items.stream()
                        .map(item -> Html.element("li", item))
                        .collect(Collectors.joining("", "<ul>", "</ul>")));
    }

    /** Adds text in a fixed-width font, with its lines kept. */
    public Section code(String text) {
        return add(Html.element("pre", text));
    }

    /** Adds a table, unless it has no rows. */
    public Section table(DataTable table) {
        return add(table.html());
    }

    /** Adds plots side by side, as many to a row as fit. */
    public Section plots(Plot... plots) {
        return plots(List.of(plots));
    }

    public Section plots(List<Plot> plots) {
        return grid("plots", plots);
    }

    /** Adds plots at a small size, for many of one kind. */
    public Section smallPlots(List<Plot> plots) {
        return grid("plots small", plots);
    }

    /** Adds a block that starts folded, and returns its inside. Nested, these make a tree; an empty one is a leaf. */
    public Section details(String summary) {
        return fold(summary, "<details>");
    }

    /** As {@link #details}, but it starts unfolded. */
    public Section openDetails(String summary) {
        return fold(summary, "<details open>");
    }

    String heading() {
        return heading;
    }

    boolean isEmpty() {
        return blocks.isEmpty();
    }

    void writeTo(StringBuilder html) {
        blocks.forEach(block -> block.accept(html));
    }

    private Section fold(String summary, String opening) {
        Section inside = new Section(summary);
        blocks.add(html -> {
            if (inside.isEmpty()) {
                html.append(Html.element("p class=\"leaf\"", summary));
            } else {
                html.append(opening).append(Html.element("summary", summary)).append("<div>");
                inside.writeTo(html);
                html.append("</div></details>\n");
            }
        });
        return inside;
    }

    private Section grid(String style, List<Plot> plots) {
        String opening = "<div class=\"" + style + "\">\n";
        return plots.isEmpty()
                ? this
                : add(plots.stream().map(Plot::html).collect(Collectors.joining("\n", opening, "</div>")));
    }

    /** Adds diagrams side by side, as many to a row as fit. */
    public Section drawings(List<Drawing> drawings) {
        return drawings.isEmpty()
                ? this
                : add(drawings.stream()
                        .map(Drawing::html)
                        .collect(Collectors.joining("\n", "<div class=\"plots\">", "</div>")));
    }

    private Section add(String markup) {
        if (!markup.isEmpty()) {
            blocks.add(html -> html.append(markup).append('\n'));
        }
        return this;
    }
}
