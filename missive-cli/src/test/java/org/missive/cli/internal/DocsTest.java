package org.missive.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples in the README and the docs. In a console block, each {@code $ ./missive} line must succeed and
 * print the lines shown below it, where "..." stands for any text. A java block is imports followed by statements.
 */
class DocsTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final Pattern BLOCK =
            Pattern.compile("^```(console|java)\n(.*?)^```", Pattern.DOTALL | Pattern.MULTILINE);
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");
    private static final String FILE = "[\\w/.-]+\\.(?:csv|tsv|json|html|xlsx|parquet|bug|png)";

    @TempDir
    Path folder;

    static Stream<String> pages() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                    Stream.of("README.md"),
                    docs
                            .map(page -> "docs/" + page.getFileName())
                            .filter(page -> page.endsWith(".md"))
                            .sorted()
                            .toList()
                            .stream());
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void examplesRunAndLinksResolve(String page) throws Exception {
        String text = Files.readString(ROOT.resolve(page));
        for (Matcher block = BLOCK.matcher(text); block.find(); ) {
            if (block.group(1).equals("java")) {
                runJava(block.group(2));
            } else {
                Arrays.stream(block.group(2).replace("\\\n", " ").split("(?m)^\\$ "))
                        .filter(step -> step.startsWith("./missive "))
                        .forEach(this::runCommand);
            }
        }
        for (Matcher link = Pattern.compile("]\\(([\\w./-]+\\.\\w+)[#)]").matcher(text); link.find(); ) {
            assertThat(ROOT.resolve(page).resolveSibling(link.group(1))).exists();
        }
    }

    private void runCommand(String step) {
        List<String> lines = step.lines().toList();
        String[] arguments = WORD.matcher(lines.get(0))
                .results()
                .skip(1)
                .map(word -> word.group(3) == null
                        ? word.group().substring(1, word.group().length() - 1)
                        : word.group())
                .map(word -> word.matches(FILE) ? locate(word) : word)
                .toArray(String[]::new);
        Invocation run = Invocation.of(arguments);
        assertThat(run.status()).as("%s%n%s", lines.get(0), run.err()).isZero();
        for (String shown : lines.subList(1, lines.size())) {
            String pattern = Arrays.stream(shown.split("\\.\\.\\.", -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(".*", "(?m)^", "$"));
            assertThat(run.out() + run.err()).as(lines.get(0)).containsPattern(pattern);
        }
    }

    private void runJava(String code) throws Exception {
        String located = Pattern.compile("\"(" + FILE + ")\"")
                .matcher(code)
                .replaceAll(name -> Matcher.quoteReplacement('"' + locate(name.group(1)) + '"'));
        Map<Boolean, String> parts = located.lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Path classes = Files.createTempDirectory(folder, "java");
        Path source = Files.writeString(
                classes.resolve("Example.java"),
                parts.get(true) + "\npublic class Example { public static void run() throws Exception {\n"
                        + parts.get(false) + "\n}}");
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, messages, messages, "-encoding", "UTF-8", source.toString());
        assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Example").getMethod("run").invoke(null);
        }
    }

    /** Examples read from the project and write to a scratch folder. */
    private String locate(String file) {
        return (file.startsWith("examples/") ? ROOT : folder)
                .resolve(file)
                .toString()
                .replace('\\', '/');
    }
}
