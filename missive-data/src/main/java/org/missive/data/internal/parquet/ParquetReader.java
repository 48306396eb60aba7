package org.missive.data.internal.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnNames;
import org.missive.data.internal.Limits;
import org.missive.data.internal.RawTable;
import org.missive.data.internal.Source;
import org.missive.data.internal.TableReader;
import org.missive.data.internal.cell.DecimalMark;

/** Reads the flat columns of a Parquet file, and only those that are wanted. */
public final class ParquetReader {
    /** What pandas calls an index that has no name. */
    private static final String ROW_NAMES = "__index_level_0__";

    private ParquetReader() {}

    public static RawTable read(TableReader request) throws IOException {
        Source source = request.source();
        InputFile input = ChannelFile.of(source);
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new Codecs(source.name(), input.getLength()))
                .usePageChecksumVerification(true)
                .build();
        try (ParquetFileReader file = ParquetFileReader.open(input, options)) {
            return read(file, request, input.getLength());
        } catch (RuntimeException | IOException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof BadInputException || cause instanceof CancellationException) {
                    throw (RuntimeException) cause;
                }
            }
            throw new BadInputException(
                    source.name(),
                    "this Parquet file is cut short, damaged or encrypted; write it again, or export it as CSV",
                    e);
        }
    }

    private static RawTable read(ParquetFileReader file, TableReader request, long size) throws IOException {
        String source = request.source().name();
        List<Type> fields = flatFields(file.getFileMetaData().getSchema(), request);
        List<String> notes = new ArrayList<>();
        List<String> names = ColumnNames.resolve(
                fields.stream()
                        .map(field -> field.getName().equals(ROW_NAMES) ? "" : field.getName())
                        .toList(),
                request,
                source,
                notes::add);
        int[] wanted = IntStream.range(0, names.size())
                .filter(c -> request.wants(names.get(c)))
                .toArray();
        long rows = file.getRowGroups().stream()
                .mapToLong(BlockMetaData::getRowCount)
                .sum();
        Limits.checkRows(source, rows);
        // Runs of one value take next to no room, so a cell counts as one byte.
        Limits.checkExpansion(source, size, rows * Math.max(1, wanted.length));
        MessageType schema = new MessageType(
                "table", Arrays.stream(wanted).mapToObj(fields::get).toList());
        List<ColumnValues> values = schema.getFields().stream()
                .map(field -> new ColumnValues(field.asPrimitiveType(), (int) rows))
                .toList();
        file.setRequestedSchema(schema);
        while (wanted.length > 0) {
            try (PageReadStore group = file.readNextRowGroup()) {
                if (group == null) {
                    break;
                }
                ColumnReadStore store = new ColumnReadStoreImpl(
                        group,
                        new GroupRecordConverter(schema).getRootConverter(),
                        schema,
                        file.getFileMetaData().getCreatedBy());
                for (int k = 0; k < wanted.length; k++) {
                    Workers.checkInterrupted();
                    values.get(k)
                            .append(store.getColumnReader(schema.getColumns().get(k)), group.getRowCount());
                }
            }
        }
        Map<String, Column> columns = new HashMap<>();
        for (int k = 0; k < wanted.length; k++) {
            columns.put(names.get(wanted[k]), values.get(k).column());
        }
        return new RawTable(
                names,
                columns,
                (int) rows,
                row -> "row " + (row + 1),
                DecimalMark.PRESUMED_POINT,
                notes,
                /* declared= */ true);
    }

    private static List<Type> flatFields(MessageType schema, TableReader request) {
        List<Type> fields = new ArrayList<>();
        for (Type field : schema.getFields()) {
            if (field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)) {
                fields.add(field);
            } else if (request.expected().contains(field.getName())) {
                throw new BadInputException(
                        request.source().name(),
                        Words.quoted(field.getName())
                                + " holds lists or records; give each of their parts a column of its own");
            }
        }
        return fields;
    }
}
