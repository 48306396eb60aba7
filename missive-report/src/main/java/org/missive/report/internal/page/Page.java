package org.missive.report.internal.page;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.missive.data.internal.AtomicFile;

/**
 * One HTML file that works offline. Every string given to this package is shown as text, never read as markup.
 *
 * <pre>{@code
 * Page page = new Page("Tracking", "level of flow").fact("Steps", "100").warnings(warnings);
 * page.section("Level")
 *         .prose("The level fell in 1899.")
 *         .plots(Plot.of("flow").axes("year", "flow").dots(x, y).band("", x, lower, upper).line("", x, mean))
 *         .table(DataTable.ofParameters(marginals));
 * page.save(file);
 * }</pre>
 */
public final class Page {
    private final String kind;
    private final String title;
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Section> sections = new ArrayList<>();
    private String command = "";

    /** A page with a small label, such as "Regression", above its title, such as the formula. */
    public Page(String kind, String title) {
        this.kind = kind;
        this.title = title;
    }

    /** Adds a short fact to the strip below the title. */
    public Page fact(String name, String value) {
        facts.put(name, value);
        return this;
    }

    /** Adds warnings, which stand above everything else. */
    public Page warnings(List<String> messages) {
        warnings.addAll(messages);
        return this;
    }

    /** Sets the command that made the page. */
    public Page command(String line) {
        command = line;
        return this;
    }

    /** Starts a section. One that stays empty is left out. */
    public Section section(String heading) {
        Section section = new Section(heading);
        sections.add(section);
        return section;
    }

    /** The whole file. */
    public String html() {
        return document("", "");
    }

    /** The whole file, for a server: it fetches {@link #content()} from a path on that server again and again. */
    public String liveHtml(String path, int everyMillis) {
        return document(
                "; connect-src 'self'", " data-source=\"" + Html.escape(path) + "\" data-every=\"" + everyMillis + '"');
    }

    /** Writes the file in one step, or not at all. */
    public void save(Path file) {
        byte[] bytes = html().getBytes(StandardCharsets.UTF_8);
        AtomicFile.write(file, stream -> stream.write(bytes));
    }

    /** What the reader sees, without styles and scripts. */
    public String content() {
        StringBuilder html = new StringBuilder("<header>")
                .append(Html.element("p class=\"kind\"", "Missive · " + kind))
                .append(Html.element("h1", title))
                .append("<dl>");
        facts.forEach((name, value) ->
                html.append("<div>" + Html.element("dt", name) + Html.element("dd", value) + "</div>"));
        html.append("</dl></header>\n<nav>");
        List<Section> shown =
                sections.stream().filter(section -> !section.isEmpty()).toList();
        for (int s = 0; s < shown.size(); s++) {
            html.append(
                    Html.element("a href=\"#section-" + s + '"', shown.get(s).heading()));
        }
        html.append("</nav>\n");
        warnings.forEach(warning -> html.append(Html.element("p class=\"warning\" role=\"note\"", warning)));
        for (int s = 0; s < shown.size(); s++) {
            html.append("<section id=\"section-" + s + "\">"
                    + Html.element("h2", shown.get(s).heading()));
            shown.get(s).writeTo(html);
            html.append("</section>\n");
        }
        if (!command.isEmpty()) {
            html.append("<section><h2>Command</h2>" + Html.element("pre", command) + "</section>\n");
        }
        return html.toString();
    }

    private String document(String permissions, String attributes) {
        String version = Objects.requireNonNullElse(Page.class.getPackage().getImplementationVersion(), "");
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
                + "style-src 'unsafe-inline'; script-src " + Assets.SCRIPT_HASH + permissions + "\">\n"
                + "<link rel=\"icon\" href=\"data:,\">\n"
                + Html.element("title", title + " · Missive")
                + "<style>\n" + Assets.STYLE + "</style>\n</head>\n<body>\n"
                + "<main" + attributes + ">\n" + content() + "</main>\n"
                + "<noscript><p class=\"warning\">The plots need JavaScript.</p></noscript>\n"
                + "<footer><details>"
                + Html.element(
                        "summary", ("Made by Missive " + version).strip() + ". Plots by Apache ECharts; licences")
                + Html.element("pre", Assets.LICENCES) + "</details></footer>\n"
                + "<script>" + Assets.SCRIPT + "</script>\n</body>\n</html>\n";
    }
}
