package org.missive.data.internal.xlsx;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Limits;
import org.missive.data.internal.RawTable;
import org.missive.data.internal.TableReader;
import org.missive.data.internal.csv.CsvReader;

/** Reads one sheet of a workbook by way of CSV, so that titles, gaps and text are treated as in any other file. */
public final class WorkbookReader {
    private WorkbookReader() {}

    public static RawTable read(TableReader request) throws IOException {
        byte[] packed = request.source().unpackedBytes();
        String name = request.source().name();
        try {
            checkParts(name, packed);
            try (ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(packed), new ReadingOptions(true, true))) {
                return readFirstSuitable(candidates(workbook.getSheets().toList(), request), request, packed.length);
            }
        } catch (BadInputException | CancellationException e) {
            throw e;
        } catch (RuntimeException | IOException e) {
            throw new BadInputException(
                    name, "the workbook is cut short or damaged; save it again, or export it as CSV", e);
        }
    }

    /** The first sheet that names the expected columns, so that a cover or an empty sheet is passed over. */
    private static RawTable readFirstSuitable(List<Sheet> sheets, TableReader request, long size) throws IOException {
        SheetText converter =
                new SheetText(request.options().decimalMark(), request.source().name(), size);
        Sheet chosen = sheets.get(0);
        byte[] text = converter.of(chosen);
        for (int k = 1; k < sheets.size() && !isSuitable(text, request.expected()); k++) {
            byte[] later = converter.of(sheets.get(k));
            if (isSuitable(later, request.expected())) {
                chosen = sheets.get(k);
                text = later;
            }
        }
        byte[] bytes = text;
        RawTable table = CsvReader.readSheet(request, () -> new ByteArrayInputStream(bytes));
        String names = Words.list(sheets.stream().map(Sheet::getName).toList());
        return sheets.size() == 1
                ? table
                : table.noting("read the sheet " + Words.quoted(chosen.getName()) + "; --sheet chooses among " + names);
    }

    private static boolean isSuitable(byte[] text, Set<String> expected) {
        String cells = new String(text, StandardCharsets.UTF_8).toLowerCase(Locale.ROOT);
        return expected.isEmpty()
                ? cells.strip().contains("\n")
                : expected.stream().allMatch(name -> cells.contains('"' + name.toLowerCase(Locale.ROOT) + '"'));
    }

    /** Unpacks every part once, since the sizes that an archive declares need not be true. */
    private static void checkParts(String name, byte[] packed) throws IOException {
        boolean workbook = false;
        long expanded = 0;
        byte[] buffer = new byte[1 << 16];
        try (ZipFile archive = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(packed))
                .get()) {
            for (ZipArchiveEntry part : Collections.list(archive.getEntries())) {
                workbook |= part.getName().startsWith("xl/") && part.getName().endsWith("workbook.xml");
                try (CheckedInputStream stream = new CheckedInputStream(archive.getInputStream(part), new CRC32())) {
                    for (int read = 0; read >= 0; read = stream.read(buffer)) {
                        expanded += read;
                        Limits.checkExpansion(name, packed.length, expanded);
                    }
                    if (stream.getChecksum().getValue() != part.getCrc()) {
                        throw new ZipException("wrong checksum");
                    }
                }
            }
        }
        if (!workbook) {
            throw new BadInputException(
                    name,
                    "this is a zip archive but not an xlsx workbook; unpack it, or save the table as xlsx or CSV");
        }
    }

    /** The sheet that was chosen, or else all that are visible. */
    private static List<Sheet> candidates(List<Sheet> sheets, TableReader request) {
        List<String> names = sheets.stream().map(Sheet::getName).toList();
        String wanted = request.options().sheet().orElse(null);
        if (wanted == null) {
            List<Sheet> visible = sheets.stream()
                    .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .toList();
            return visible.isEmpty() ? sheets : visible;
        }
        for (int k = 0; k < sheets.size(); k++) {
            if (wanted.equals(names.contains(wanted) ? names.get(k) : Integer.toString(k + 1))) {
                return List.of(sheets.get(k));
            }
        }
        throw new BadInputException(
                request.source().name(),
                "it has no sheet " + Words.quoted(wanted) + "; " + Words.suggest(wanted, names, "sheets"));
    }
}
