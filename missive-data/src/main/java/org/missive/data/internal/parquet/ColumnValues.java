package org.missive.data.internal.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.cell.DateText;

/** Collects one Parquet column, row group by row group, and converts it by its logical type. */
final class ColumnValues {
    private static final long LARGEST_EXACT = 1L << 53; // of the whole numbers that a double holds
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private final PrimitiveTypeName physical;
    private final @Nullable LogicalTypeAnnotation logical;
    private final double[] values;
    private final Map<Binary, Integer> labels = new LinkedHashMap<>();

    /** The rows whose whole number a double would change, with its digits. */
    private final Map<Integer, String> inexact = new HashMap<>();

    private int size;

    ColumnValues(PrimitiveType type, int rows) {
        physical = type.getPrimitiveTypeName();
        logical = type.getLogicalTypeAnnotation();
        values = new double[rows];
    }

    void append(ColumnReader reader, long rows) {
        int present = reader.getDescriptor().getMaxDefinitionLevel();
        for (long row = 0; row < rows; row++, size++) {
            values[size] = reader.getCurrentDefinitionLevel() == present ? value(reader) : Double.NaN;
            reader.consume();
        }
    }

    Column column() {
        if (physical == PrimitiveTypeName.BOOLEAN) {
            return Column.Labels.logical(values);
        }
        if (!labels.isEmpty()) {
            return text();
        }
        if (!inexact.isEmpty()) {
            @Nullable String[] digits = new String[values.length];
            Arrays.setAll(
                    digits,
                    row -> Double.isNaN(values[row]) ? null : inexact.getOrDefault(row, Words.number(values[row])));
            return Column.Labels.of(digits);
        }
        if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation) {
            return new Column.Dates(values, ColumnType.TIME);
        }
        boolean dated = physical == PrimitiveTypeName.INT96
                || logical instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation
                || logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
        return dated ? new Column.Dates(values, ColumnType.DATE) : new Column.Numbers(values);
    }

    /** The current value, or for text its code. */
    private double value(ColumnReader reader) {
        return switch (physical) {
            case BOOLEAN -> reader.getBoolean() ? 1 : 0;
            case DOUBLE -> reader.getDouble();
            case FLOAT -> reader.getFloat();
            case INT32 -> whole(isUnsigned() ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
            case INT64 -> whole(reader.getLong());
            case INT96 -> {
                ByteBuffer bytes = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
                long nanos = bytes.getLong();
                yield DateText.daysOf((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos / 1e9);
            }
            case BINARY, FIXED_LEN_BYTE_ARRAY -> binary(reader.getBinary());
        };
    }

    private double whole(long value) {
        if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return BigDecimal.valueOf(value, decimal.getScale()).doubleValue();
        }
        if (logical instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
            long perSecond = perSecond(stamp.getUnit());
            return DateText.daysOf(value / perSecond, (double) (value % perSecond) / perSecond);
        }
        if (logical instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            return (double) value / perSecond(time.getUnit()) / 3600;
        }
        if (value > LARGEST_EXACT || (value < 0 && isUnsigned())) {
            inexact.put(size, Long.toUnsignedString(value));
        } else if (value < -LARGEST_EXACT) {
            inexact.put(size, Long.toString(value));
        }
        return (double) value;
    }

    private double binary(Binary bytes) {
        if (logical instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return new BigDecimal(new BigInteger(bytes.getBytes()), decimal.getScale()).doubleValue();
        }
        if (logical instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
            return halfPrecision(
                    bytes.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getShort());
        }
        Integer code = labels.get(bytes);
        if (code == null) {
            code = labels.size();
            labels.put(bytes.copy(), code);
        }
        return code;
    }

    /** IEEE 754's 16-bit format: a sign, five bits of exponent and ten of fraction. */
    private static double halfPrecision(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double magnitude = exponent == 31
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
        return bits < 0 ? -magnitude : magnitude;
    }

    private Column text() {
        String[] distinct = labels.keySet().stream()
                .map(bytes -> physical == PrimitiveTypeName.BINARY
                        ? Normalizer.normalize(bytes.toStringUsingUTF8(), Normalizer.Form.NFC)
                        : HexFormat.of().formatHex(bytes.getBytes()))
                .toArray(String[]::new);
        Column.Labels merged = Column.Labels.of(distinct);
        int[] codes = new int[values.length];
        Arrays.setAll(
                codes, row -> Double.isNaN(values[row]) ? Column.Labels.MISSING : merged.codes()[(int) values[row]]);
        return new Column.Labels(codes, merged.levels());
    }

    private boolean isUnsigned() {
        return logical instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole && !whole.isSigned();
    }

    private static long perSecond(LogicalTypeAnnotation.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> 1000;
            case MICROS -> 1_000_000;
            case NANOS -> 1_000_000_000;
        };
    }
}
