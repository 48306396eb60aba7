package org.missive.report.internal.page;

import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.JsonText;

/** The one place where text enters markup. */
final class Html {
    private Html() {}

    /** An element that holds text. The opening is its tag, with any attributes. */
    static String element(String opening, String text) {
        int space = opening.indexOf(' ');
        return "<" + opening + ">" + escape(text) + "</" + (space < 0 ? opening : opening.substring(0, space)) + ">";
    }

    /** A plot's title. A long name with no spaces, such as that of a correlation, may break after a comma or a bar. */
    static String heading(String text) {
        return text.length() > 20 && !text.contains(" ")
                ? "<h3>" + escape(text).replaceAll("[,|:]", "$0<wbr>") + "</h3>"
                : element("h3", text);
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    /** JSON as a block of data, which nothing inside it can end early. */
    static String data(JsonObject object) {
        return "<script type=\"application/json\">" + JsonText.line(object).replace("<", "\\u003c") + "</script>";
    }
}
