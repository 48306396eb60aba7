package org.missive.models.internal.bugs;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.NumberArray;

/** Reads data from one JSON object whose members are numbers or nested lists of them, row by row, with null for a missing value. */
final class JsonData {
    private static final int MOST_DIMENSIONS = 20; // more is taken for a damaged file

    private final String source;
    private final JsonParser parser;
    private final String name;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final int[] extents = new int[MOST_DIMENSIONS];
    private int rank = -1;

    private JsonData(String source, JsonParser parser, String name) {
        this.source = source;
        this.parser = parser;
        this.name = name;
        Arrays.fill(extents, -1);
    }

    static Map<String, NumberArray> read(String source, String text) {
        Map<String, NumberArray> arrays = new LinkedHashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new BadInputException(
                        source, "the data must be one JSON object, as in {\"N\": 3, \"y\": [1, 2, null]}");
            }
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                JsonData member = new JsonData(source, parser, parser.currentName());
                parser.nextToken();
                member.value(0);
                NumberArray array = new NumberArray(
                        Arrays.copyOf(member.extents, member.rank),
                        member.values.build().toArray());
                if (arrays.put(member.name, array) != null) {
                    throw member.bad("is given twice; remove one");
                }
            }
            if (parser.nextToken() != null) {
                throw new BadInputException(
                        source, "there is more after the closing brace; put all the data in one object");
            }
        } catch (JsonProcessingException broken) {
            String line = broken.getLocation() == null
                    ? ""
                    : ", line " + broken.getLocation().getLineNr();
            String cause = broken.getOriginalMessage().replaceAll("(?s) \\(start marker.*|: enable `.*", "");
            throw new BadInputException(source + line, "this is not valid JSON: " + cause, broken);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return arrays;
    }

    private void value(int depth) throws IOException {
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            settleRank(depth);
            values.add(number());
            return;
        }
        if (depth == MOST_DIMENSIONS) {
            throw bad("has more than " + MOST_DIMENSIONS + " dimensions");
        }
        int count = 0;
        for (; parser.nextToken() != JsonToken.END_ARRAY; count++) {
            value(depth + 1);
        }
        if (count == 0) {
            settleRank(depth + 1);
        }
        if (extents[depth] >= 0 && extents[depth] != count) {
            throw bad("has rows of " + extents[depth] + " and of " + count + " values; fill the short ones with null");
        }
        extents[depth] = count;
    }

    private void settleRank(int depth) {
        if (rank >= 0 && rank != depth) {
            throw bad("mixes numbers and lists at one level; make it a regular array");
        }
        rank = depth;
    }

    private double number() throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE -> 1;
            case VALUE_FALSE -> 0;
            case VALUE_NULL -> Double.NaN;
            default -> {
                if (parser.getText().equals("NA")) {
                    yield Double.NaN;
                }
                throw bad("holds " + Words.quoted(parser.getText())
                        + " where a number or null should be; code categories as 1, 2, 3");
            }
        };
    }

    private BadInputException bad(String problem) {
        return new BadInputException(
                source + ", line " + parser.currentLocation().getLineNr(), name + " " + problem);
    }
}
