package org.missive.cli.internal.stream;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.CsvOutput;
import org.missive.core.BadInputException;
import org.missive.regression.internal.stream.Arrival;

/** The rows that a stream could not use, as CSV. It is cut back to the state's last checkpoint, so none repeats. */
final class SetAsideFile {
    private static final int MOST_WARNINGS = 100; // printed; the file still gets every row

    private final Path file;
    private final Console console;
    private long length;
    private long warnings;

    SetAsideFile(Path file, long checkpointed, Console console) throws IOException {
        this.file = file;
        this.console = console;
        if (Files.exists(file)) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                length = channel.truncate(checkpointed).size();
            }
        }
    }

    /** Writes rows through to the disk, and returns the file's length. */
    long add(List<Arrival.Refused> rows) {
        if (rows.isEmpty()) {
            return length;
        }
        StringWriter text = new StringWriter();
        CsvOutput csv = new CsvOutput(new PrintWriter(text));
        text.write(length == 0 ? "row,cause,text\n" : "");
        for (Arrival.Refused row : rows) {
            List.of(Long.toString(row.row()), row.causeAndRemedy(), row.text()).forEach(csv::text);
            csv.endRow();
            if (++warnings <= MOST_WARNINGS) {
                console.warn("row " + row.row() + " is set aside in " + file + ": " + row.causeAndRemedy()
                        + (warnings == MOST_WARNINGS ? "; further rows are listed there only" : ""));
            }
        }
        console.err().flush();
        byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
        try {
            Files.write(file, bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND, StandardOpenOption.DSYNC);
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(),
                    "it could not be written (" + e.getMessage() + "); free space, and start again on the same input",
                    e);
        }
        length += bytes.length;
        return length;
    }
}
