package org.missive.cli.internal.stream;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.missive.core.BadInputException;
import org.missive.report.internal.page.Page;

/** Serves a page that keeps itself current: read-only, and to this machine alone. */
final class LiveServer implements AutoCloseable {
    private static final String CONTENT = "/content";
    private static final int EVERY_MILLIS = 1000;

    /** A page elsewhere could point its own name at this machine, and would then send that name. */
    private static final Pattern LOCAL = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

    private final HttpServer server;
    private final Supplier<Page> page;

    LiveServer(int port, Supplier<Page> page) {
        if (port < 0 || port > 65_535) {
            throw new BadInputException("--serve", "it is " + port + "; give a port up to 65535, or 0 for any");
        }
        this.page = page;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        } catch (IOException e) {
            throw new BadInputException(
                    "--serve", "port " + port + " is not free (" + e.getMessage() + "); choose another", e);
        }
        server.createContext("/", this::answer);
        server.start();
    }

    String address() {
        return "http://localhost:" + server.getAddress().getPort() + "/";
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            if (!LOCAL.matcher(String.valueOf(exchange.getRequestHeaders().getFirst("Host")))
                    .matches()) {
                exchange.sendResponseHeaders(403, -1);
            } else if (!exchange.getRequestMethod().equals("GET")) {
                exchange.sendResponseHeaders(405, -1);
            } else if (path.equals("/") || path.equals(CONTENT)) {
                String html =
                        path.equals(CONTENT) ? page.get().content() : page.get().liveHtml(CONTENT, EVERY_MILLIS);
                byte[] bytes = html.getBytes(StandardCharsets.UTF_8);
                exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
                exchange.getResponseHeaders().set("Cache-Control", "no-store");
                exchange.sendResponseHeaders(200, bytes.length);
                exchange.getResponseBody().write(bytes);
            } else {
                exchange.sendResponseHeaders(404, -1);
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
