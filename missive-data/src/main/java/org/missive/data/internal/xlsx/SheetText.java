package org.missive.data.internal.xlsx;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Limits;
import org.missive.data.internal.cell.DateText;
import org.missive.data.internal.cell.Numerals;

/** A sheet as CSV with one line for each row, numbers in full and dates as ISO 8601, however the sheet shows them. */
final class SheetText {
    /** The parts of a number format that are not codes: quoted or escaped text, and colours and locales in brackets. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general");

    private final Optional<Character> decimalMark;
    private final String name;
    private final long packedSize;
    private final Map<Integer, ColumnType> formats = new HashMap<>();

    /** A row's text, without the empty cells at its end. */
    private record Line(int number, String text, int width) {}

    SheetText(Optional<Character> decimalMark, String name, long packedSize) {
        this.decimalMark = decimalMark;
        this.name = name;
        this.packedSize = packedSize;
    }

    byte[] of(Sheet sheet) throws IOException {
        List<Line> lines = new ArrayList<>();
        long size = 0;
        int width = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                Workers.checkInterrupted();
                Line line = line(each.next());
                if (line.width() > 0) {
                    lines.add(line);
                    width = Math.max(width, line.width());
                    size += line.text().length() - line.width();
                    Limits.checkExpansion(name, packedSize, size + (long) width * lines.size() + line.number());
                }
            }
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        int written = 0;
        for (Line line : lines) {
            String gap = "\n".repeat(Math.max(0, line.number() - written - 1));
            text.writeBytes(
                    (gap + line.text() + ",".repeat(width - line.width()) + "\n").getBytes(StandardCharsets.UTF_8));
            written += gap.length() + 1;
        }
        return text.toByteArray();
    }

    private Line line(Row row) {
        StringBuilder text = new StringBuilder();
        int width = 0;
        for (int c = 0; c < row.getCellCount(); c++) {
            Cell cell = row.getCell(c);
            String value = cell == null ? "" : text(cell);
            if (!value.isEmpty()) {
                text.append(",".repeat(c - Math.max(0, width - 1))).append(value);
                width = c + 1;
            }
        }
        return new Line(row.getRowNum(), text.toString(), width);
    }

    private String text(Cell cell) {
        if (cell.getValue() instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return number(cell, number);
        }
        // A formula that was never calculated must not pass for an empty cell.
        boolean uncalculated = cell.getValue() == null && cell.getFormula() != null;
        String text = uncalculated
                ? "=" + cell.getFormula()
                : Objects.toString(cell.getValue(), "").strip();
        return text.isEmpty()
                ? ""
                : '"'
                        + text.replace("\"", "\"\"")
                                .replace("\r\n", "\n")
                                .replace('\r', '\n')
                                .replace('\n', '\u000B')
                        + '"';
    }

    private String number(Cell cell, BigDecimal number) {
        Integer format = cell.getDataFormatId();
        ColumnType type = format == null
                ? ColumnType.NUMBER
                : formats.computeIfAbsent(format, id -> typeOf(id, cell.getDataFormatString()));
        if (type == ColumnType.NUMBER) {
            return spell(number);
        }
        if (type == ColumnType.TIME && number.doubleValue() < 4) {
            return DateText.ofHours(24 * number.doubleValue());
        }
        return DateText.ofDays(DateText.daysOf(cell.asDate().toInstant(ZoneOffset.UTC)));
    }

    /** A number in a form that can be read in only one way, unlike text such as 2.705 beside it. */
    private String spell(BigDecimal number) {
        String text = number.toString();
        if (decimalMark.isPresent()) {
            return '"' + text.replace('.', decimalMark.get()) + '"';
        }
        boolean likeThousands = number.scale() == 3 && !Double.isNaN(Numerals.bare(text, ','));
        return likeThousands ? text + "0" : text;
    }

    /** What a number format shows. The built-in ones are listed in ECMA-376, part 1, section 18.8.30. */
    private static ColumnType typeOf(int id, @Nullable String format) {
        if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47)) {
            return ColumnType.TIME;
        }
        if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
            return ColumnType.DATE;
        }
        String codes = format == null
                ? ""
                : LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        if (codes.contains("y") || codes.contains("d")) {
            return ColumnType.DATE;
        }
        return codes.contains("h") || codes.contains("s")
                ? ColumnType.TIME
                : codes.contains("m") ? ColumnType.DATE : ColumnType.NUMBER;
    }
}
