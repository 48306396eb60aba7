package org.missive.models.internal.bugs;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.NumberArray;

/** Reads data as R's {@code dump} or {@code dput} writes them, with arrays filled column by column. */
final class RDump {
    private static final int DEEPEST = 20; // levels; more is taken for a damaged file

    private final Tokens tokens;
    private final Map<String, NumberArray> arrays = new LinkedHashMap<>();

    /** Values in R's order, with no dimensions for a plain vector. */
    private record Value(double[] values, int[] dimensions) {
        Value(double... values) {
            this(values, new int[0]);
        }
    }

    private RDump(String source, String text) {
        tokens = new Tokens(source, text);
    }

    static Map<String, NumberArray> read(String source, String text) {
        RDump dump = new RDump(source, text);
        Tokens tokens = dump.tokens;
        while (tokens.kind() != Tokens.Kind.END) {
            if (tokens.is("list") && tokens.isFollowedBy('(')) {
                dump.list();
            } else if (!tokens.accept(";")) {
                dump.assignment();
            }
        }
        return dump.arrays;
    }

    private void list() {
        tokens.take();
        tokens.expect("(");
        while (!tokens.accept(")")) {
            assignment();
            tokens.accept(",");
        }
    }

    private void assignment() {
        String place = tokens.place();
        String name = tokens.kind() == Tokens.Kind.QUOTED ? tokens.take() : tokens.word("a name");
        if (!tokens.accept("=")) {
            tokens.expect("<-");
        }
        if (tokens.is("list")) {
            list();
        } else if (name.startsWith(".RNG.")) {
            skip();
        } else if (arrays.put(name, byRows(value(0))) != null) {
            throw new BadInputException(place, name + " is given twice; remove one");
        }
    }

    private Value value(int depth) {
        if (depth > DEEPEST) {
            throw new BadInputException(
                    tokens.place(), "the value is nested more than " + DEEPEST + " deep; write it as one c(...)");
        }
        if (tokens.kind() != Tokens.Kind.WORD || !tokens.isFollowedBy('(')) {
            double from = number();
            return tokens.accept(":") ? span(from, number()) : new Value(from);
        }
        String place = tokens.place();
        String function = tokens.take();
        tokens.expect("(");
        return switch (function) {
            case "c", "as.integer", "as.numeric", "as.double" -> joined(depth);
            case "integer", "numeric" -> {
                tokens.expect("0");
                tokens.expect(")");
                yield new Value();
            }
            case "structure" -> structure(place, depth);
            default ->
                throw new BadInputException(
                        place,
                        function
                                + "(...) is not read; write the data from R with dump(), which uses c(...) and structure(...)");
        };
    }

    private Value joined(int depth) {
        DoubleStream.Builder all = DoubleStream.builder();
        while (!tokens.accept(")")) {
            if (tokens.isFollowedBy('=')) {
                tokens.take();
                tokens.take();
            }
            Arrays.stream(value(depth + 1).values()).forEach(all);
            if (!tokens.is(")")) {
                tokens.expect(",");
            }
        }
        return new Value(all.build().toArray());
    }

    private Value structure(String place, int depth) {
        if (tokens.accept(".Data")) {
            tokens.expect("=");
        }
        double[] values = value(depth + 1).values();
        int[] dimensions = new int[0];
        while (tokens.accept(",")) {
            String attribute = tokens.take();
            tokens.expect("=");
            if (attribute.equals(".Dim") || attribute.equals("dim")) {
                dimensions = Arrays.stream(value(depth + 1).values())
                        .mapToInt(extent -> Math.max(0, (int) extent))
                        .toArray();
                if (NumberArray.cells(dimensions) != values.length) {
                    throw new BadInputException(
                            place,
                            "there are " + Words.count(values.length, "value") + " for the dimensions "
                                    + Arrays.toString(dimensions) + "; make them agree");
                }
            } else {
                skip();
            }
        }
        tokens.expect(")");
        return new Value(values, dimensions);
    }

    /** Passes a value that does not matter, such as the names of rows. */
    private void skip() {
        int open = 0;
        do {
            if (tokens.kind() == Tokens.Kind.END) {
                throw tokens.unexpected("a value");
            }
            open += tokens.is("(") ? 1 : tokens.is(")") ? -1 : 0;
            tokens.take();
        } while (open > 0 || tokens.is("(") || tokens.is("L"));
    }

    private double number() {
        double sign = tokens.accept("-") ? -1 : 1;
        if (tokens.kind() == Tokens.Kind.NUMBER) {
            double value = Double.parseDouble(tokens.take());
            tokens.accept("L");
            return sign * value;
        }
        double value = switch (tokens.kind() == Tokens.Kind.WORD ? tokens.token() : "") {
            case "NA", "NA_real_", "NA_integer_", "NaN" -> Double.NaN;
            case "Inf" -> Double.POSITIVE_INFINITY;
            case "TRUE" -> 1;
            case "FALSE" -> 0;
            default -> throw tokens.unexpected("a number or NA");
        };
        tokens.take();
        return sign * value;
    }

    private Value span(double from, double to) {
        if (!(Math.abs(to - from) < NumberArray.MOST_CELLS)) {
            throw new BadInputException(
                    tokens.place(), "a range may have at most " + NumberArray.MOST_CELLS + " values");
        }
        double[] values = new double[(int) Math.abs(to - from) + 1];
        Arrays.setAll(values, i -> from + i * Math.signum(to - from));
        return new Value(values);
    }

    private static NumberArray byRows(Value value) {
        int[] dimensions = value.dimensions();
        if (dimensions.length == 0) {
            return new NumberArray(
                    value.values().length == 1 ? dimensions : new int[] {value.values().length}, value.values());
        }
        double[] values = new double[value.values().length];
        for (int byColumns = 0; byColumns < values.length; byColumns++) {
            int rest = byColumns;
            int cell = 0;
            for (int extent : dimensions) {
                cell = cell * extent + rest % extent;
                rest /= extent;
            }
            values[cell] = value.values()[byColumns];
        }
        return new NumberArray(dimensions, values);
    }
}
