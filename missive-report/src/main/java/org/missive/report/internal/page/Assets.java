package org.missive.report.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;

/** What every page embeds. The build unpacks the plotting library beside this package's own resources. */
final class Assets {
    static final String STYLE = read("page.css");
    static final String SCRIPT =
            String.join("\n", read("echarts/echarts.min.js"), read("marks.js"), read("plot.js"), read("page.js"));
    static final String LICENCES = String.join(
            "\n\n",
            read("echarts/NOTICE"),
            read("echarts/LICENSE"),
            read("echarts/LICENSE-d3"),
            "ZRender",
            read("zrender/LICENSE"));

    /** The page's security policy lets the browser run this one script and no other. */
    static final String SCRIPT_HASH = "'sha256-" + hash(SCRIPT) + "'";

    private Assets() {}

    private static String read(String name) {
        try (InputStream stream = Objects.requireNonNull(Assets.class.getResourceAsStream(name), name)) {
            // A browser hashes a script after it has turned every line end into a line feed.
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8)
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return Base64.getEncoder().encodeToString(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
