package org.missive.cli.internal.common;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.data.DateOrder;
import org.missive.data.ReadOptions;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.data.internal.TableReader;
import org.missive.regression.Fit;
import org.missive.regression.internal.posterior.FittedModel;
import picocli.CommandLine.Option;

/** The flags that settle how a table is read, and the way every command reads one. */
public final class InputOptions {
    /** The description of a DATA parameter. */
    public static final String DATA = "A CSV, TSV, xlsx or Parquet file, or - for standard input.";

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            description = "What separates fields, such as ';', tab or space.")
    @Nullable
    String separator;

    @Option(names = "--decimal", paramLabel = "MARK", description = "The decimal mark: point or comma.")
    @Nullable
    String decimal;

    @Option(names = "--dates", paramLabel = "ORDER", description = "The order in dates like 01/02/03: dmy, mdy or ymd.")
    @Nullable
    String dates;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding, such as windows-1251.")
    @Nullable
    String encoding;

    @Option(
            names = "--na",
            paramLabel = "CELL",
            description = "A cell that means missing, such as -999. May be repeated.")
    List<String> missing = new ArrayList<>();

    @Option(names = "--text", paramLabel = "COL", description = "Keep this column as text. May be repeated.")
    List<String> text = new ArrayList<>();

    @Option(names = "--skip", paramLabel = "N", description = "The number of lines above the header.")
    @Nullable
    Integer skip;

    @Option(names = "--sheet", paramLabel = "NAME", description = "A workbook's sheet, by name or number.")
    @Nullable
    String sheet;

    /** Reads every column of a file, or of standard input for "-", and prints the reader's warnings. */
    public Frame read(Console console, Path data) {
        Frame frame = reader(console, data).read();
        frame.notes(frame.names()).forEach(console::warn);
        return frame;
    }

    /** A reader that can be narrowed to some columns, and read more than once. */
    public TableReader reader(Console console, Path data) {
        ReadOptions options = options();
        return TableReader.of(console.source(data)).with(options);
    }

    /** Reads rows for a fitted model, taking each column as it was taken in the fit. */
    public static Frame rowsFor(Fit fit, TableReader reader) {
        Schema schema = FittedModel.of(fit).fitted().model().schema();
        return schema.conform(schema.narrow(reader).read(), schema.names());
    }

    public ReadOptions options() {
        ReadOptions options = ReadOptions.defaults().withText(text);
        options = separator == null ? options : options.withSeparator(character(separator, "--separator"));
        options = decimal == null ? options : options.withDecimalMark(character(decimal, "--decimal"));
        options = dates == null ? options : options.withDateOrder(Spelling.parse(DateOrder.class, dates, "--dates"));
        options = encoding == null ? options : options.withEncoding(charset(encoding));
        options = missing.isEmpty() ? options : options.withMissing(missing.toArray(String[]::new));
        options = skip == null ? options : options.withSkip(skip);
        return sheet == null ? options : options.withSheet(sheet);
    }

    private static char character(String given, String flag) {
        return switch (given.toLowerCase(Locale.ROOT)) {
            case "tab", "\\t" -> '\t';
            case "space" -> ' ';
            case "comma" -> ',';
            case "semicolon" -> ';';
            case "point" -> '.';
            default -> {
                if (given.length() != 1) {
                    throw new BadInputException(
                            flag,
                            "it is " + Words.quoted(given)
                                    + "; give one character, or one of comma, point, semicolon, tab and space");
                }
                yield given.charAt(0);
            }
        };
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "--encoding",
                    "there is no " + Words.quoted(name)
                            + "; give a name such as utf-8, windows-1252, windows-1251, gbk or shift_jis",
                    e);
        }
    }
}
