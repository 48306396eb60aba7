package org.missive.data.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.missive.core.BadInputException;
import org.missive.data.internal.Source;

/** JSON that people write, read strictly and with the place of any fault; and JSON on one line. */
public final class JsonText {
    /** The parts of the parser's messages that speak of its own settings and codes. */
    private static final Pattern PARSER_DETAIL =
            Pattern.compile(" \\(code [^)]*\\)|(?:: | \\(for | \\(start marker|, from `).*");

    private JsonText() {}

    /** Reads a source that holds one object and nothing else, with no key repeated. */
    public static JsonObject parse(Source source) {
        try (InputStream stream = source.opener().open();
                JsonParser parser = Json.FACTORY.createParser(stream)) {
            return parse(parser, at -> source.name() + ", line " + at.getLineNr() + ", column " + at.getColumnNr());
        } catch (IOException e) {
            throw Source.unreadable(source.name(), e);
        }
    }

    /** Reads a line that holds one object. A fault is placed by its column. */
    public static JsonObject parseLine(String line) {
        try (JsonParser parser = Json.FACTORY.createParser(line)) {
            return parse(parser, at -> "column " + at.getColumnNr());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An object on one line, with its line feed. */
    public static String line(JsonObject object) {
        StringWriter text = new StringWriter();
        try (JsonGenerator generator = Json.FACTORY.createGenerator(text)) {
            Json.write(object, generator);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    private static JsonObject parse(JsonParser parser, Function<JsonLocation, String> place) throws IOException {
        try {
            if (parser.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION).nextToken() != JsonToken.START_OBJECT) {
                throw new BadInputException(
                        place.apply(parser.currentLocation()), "there is no JSON object here; start with {");
            }
            JsonObject object = (JsonObject) Json.read(parser);
            if (parser.nextToken() != null) {
                throw new BadInputException(
                        place.apply(parser.currentTokenLocation()), "more follows the object's end; check the braces");
            }
            return object;
        } catch (JsonProcessingException e) {
            String cause = PARSER_DETAIL.matcher(e.getOriginalMessage()).replaceAll("");
            throw new BadInputException(
                    place.apply(parser.currentLocation()),
                    "this is not valid JSON (" + cause + "); check the commas, quotes and brackets",
                    e);
        }
    }
}
