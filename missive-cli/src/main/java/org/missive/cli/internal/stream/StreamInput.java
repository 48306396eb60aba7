package org.missive.cli.internal.stream;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.PositionHash;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Schema;
import org.missive.data.internal.csv.RowStream;
import org.missive.regression.internal.posterior.StreamRecord;
import org.missive.regression.internal.stream.Arrival;

/** A stream's input, with a mark of how far it has been read. */
final class StreamInput {
    private static final int SKIPPED_AT_ONCE = 10_000;

    private final RowStream rows;
    private final Schema schema;
    private final List<Arrival.Refused> malformed = new ArrayList<>();
    private long seen;
    private long wellFormed;
    private long digest;

    StreamInput(RowStream rows, Schema schema) {
        this.rows = rows;
        this.schema = schema;
    }

    /** Passes over what a state holds already, which must be the same rows. */
    void skipTo(StreamRecord.Mark mark, Path state) {
        seen = mark.rows();
        for (boolean more = true; more && wellFormed < mark.wellFormed(); ) {
            more = next((int) Math.min(SKIPPED_AT_ONCE, mark.wellFormed() - wellFormed)) != null;
        }
        if (wellFormed != mark.wellFormed() || digest != mark.digest()) {
            throw new BadInputException(
                    "standard input",
                    "it does not begin with the " + Words.count(mark.rows(), "row") + " that " + state
                            + " holds; give the same input again, or add --new-input if all of these rows are new");
        }
    }

    /** Waits for so many well-formed rows. There may be fewer at the end or among many bad ones; null after the end. */
    @Nullable
    Arrival next(int count) {
        RowStream.Batch batch = rows.next(schema, count, count);
        if (batch == null) {
            return null;
        }
        long before = seen;
        for (RowStream.Malformed row : batch.malformed()) {
            if (row.row() > before) {
                malformed.add(new Arrival.Refused(row.row(), row.causeAndRemedy(), row.text()));
                seen = row.row();
            }
        }
        for (String name : schema.names()) {
            addToDigest(name, batch.rows().column(name, name));
        }
        wellFormed += batch.numbers().length;
        seen = Math.max(seen, Arrays.stream(batch.numbers()).max().orElse(0));
        return new Arrival(batch.rows(), batch.numbers(), batch.texts());
    }

    /** A sum over cells, so that it does not depend on how the rows were cut into batches. */
    private void addToDigest(String name, Column column) {
        double[] values = column instanceof Column.Dates dates
                ? dates.values()
                : column instanceof Column.Numbers numbers ? numbers.values() : null;
        for (int row = 0; row < column.size(); row++) {
            long bits = column.isMissing(row)
                    ? 0
                    : values != null
                            ? Double.doubleToLongBits(values[row])
                            : column.labels()
                                    .levels()
                                    .get(column.labels().codes()[row])
                                    .hashCode();
            digest += PositionHash.of(31 * (wellFormed + row) + name.hashCode(), bits);
        }
    }

    /** The malformed rows met since the last call. */
    List<Arrival.Refused> takeMalformed() {
        List<Arrival.Refused> taken = new ArrayList<>(malformed);
        malformed.clear();
        return taken;
    }

    StreamRecord.Mark mark(long setAsideBytes) {
        return new StreamRecord.Mark(seen, wellFormed, digest, setAsideBytes);
    }
}
