package org.missive.data.internal.json;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** A checksum of a JSON tree's values. It survives reformatting and reordering, and catches a changed digit. */
public final class Checksum {
    private final CRC32 crc = new CRC32();
    private final ByteBuffer number = ByteBuffer.allocate(Double.BYTES);

    private Checksum() {}

    public static String of(JsonObject object) {
        Checksum checksum = new Checksum();
        checksum.add(object);
        return Long.toHexString(checksum.crc.getValue());
    }

    private void add(Object value) {
        if (value instanceof JsonObject object) {
            new TreeMap<>(object.members()).forEach((name, member) -> {
                add(name);
                add(member);
            });
        } else if (value instanceof List<?> items) {
            items.forEach(this::add);
        } else if (value instanceof Number given) {
            double plain = Double.isFinite(given.doubleValue()) ? given.doubleValue() + 0.0 : Double.NaN;
            crc.update(number.putDouble(0, plain).array());
        } else {
            crc.update(value.toString().getBytes(StandardCharsets.UTF_8));
        }
        crc.update(0);
    }
}
