package org.missive.data.internal.json;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object whose members are text, numbers, booleans, lists and objects. A member that is absent or of the wrong
 * type is an {@link IllegalArgumentException} that names it.
 */
public final class JsonObject {
    private final Map<String, Object> members = new LinkedHashMap<>();

    /** Sets a member; null leaves it out. Arrays of numbers become lists. */
    public JsonObject put(String name, @Nullable Object value) {
        if (value != null) {
            members.put(name, plain(value));
        }
        return this;
    }

    /** Sets a long array of numbers, as Base64 of its little-endian bytes. */
    public JsonObject pack(String name, double[] values) {
        byte[] bytes = new byte[Math.multiplyExact(Double.BYTES, values.length)];
        buffer(bytes).asDoubleBuffer().put(values);
        return put(name, Base64.getEncoder().encodeToString(bytes));
    }

    public JsonObject pack(String name, int[] values) {
        byte[] bytes = new byte[Math.multiplyExact(Integer.BYTES, values.length)];
        buffer(bytes).asIntBuffer().put(values);
        return put(name, Base64.getEncoder().encodeToString(bytes));
    }

    public Map<String, Object> members() {
        return members;
    }

    public boolean has(String name) {
        return members.containsKey(name);
    }

    public String text(String name) {
        return get(name, String.class);
    }

    public double number(String name) {
        return get(name, Number.class).doubleValue();
    }

    public long whole(String name) {
        return get(name, Number.class).longValue();
    }

    public int index(String name) {
        return Math.toIntExact(whole(name));
    }

    public boolean truth(String name) {
        return get(name, Boolean.class);
    }

    public JsonObject object(String name) {
        return get(name, JsonObject.class);
    }

    public List<String> texts(String name) {
        return list(name, get(name, Object.class), String.class);
    }

    public <T> List<T> objects(String name, Function<JsonObject, T> read) {
        return list(name, get(name, Object.class), JsonObject.class).stream()
                .map(read)
                .toList();
    }

    public double[] numbers(String name) {
        return numbers(name, get(name, Object.class));
    }

    public int[] indices(String name) {
        return Arrays.stream(numbers(name)).mapToInt(value -> (int) value).toArray();
    }

    /** A list of lists of numbers. */
    public List<double[]> rows(String name) {
        return list(name, get(name, Object.class), Object.class).stream()
                .map(row -> numbers(name, row))
                .toList();
    }

    public double[] unpackNumbers(String name) {
        ByteBuffer bytes = unpack(name);
        double[] values = new double[bytes.remaining() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return values;
    }

    public int[] unpackIndices(String name) {
        ByteBuffer bytes = unpack(name);
        int[] values = new int[bytes.remaining() / Integer.BYTES];
        bytes.asIntBuffer().get(values);
        return values;
    }

    private ByteBuffer unpack(String name) {
        return buffer(Base64.getDecoder().decode(text(name)));
    }

    private static ByteBuffer buffer(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static Object plain(Object value) {
        if (value instanceof double[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        }
        if (value instanceof int[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        }
        return value instanceof Collection<?> items
                ? items.stream().map(JsonObject::plain).toList()
                : value;
    }

    private static double[] numbers(String name, Object value) {
        return list(name, value, Number.class).stream()
                .mapToDouble(Number::doubleValue)
                .toArray();
    }

    private static <T> List<T> list(String name, Object value, Class<T> type) {
        if (!(value instanceof List<?> items)) {
            throw new IllegalArgumentException("\"" + name + "\" is not a list");
        }
        return items.stream().map(item -> cast(name, item, type)).toList();
    }

    private <T> T get(String name, Class<T> type) {
        return cast(name, members.get(name), type);
    }

    private static <T> T cast(String name, @Nullable Object value, Class<T> type) {
        if (value == null || !type.isInstance(value)) {
            throw new IllegalArgumentException(
                    "\"" + name + "\" is " + (value == null ? "missing" : "of the wrong type"));
        }
        return type.cast(value);
    }
}
