package org.missive.core.internal.util;

/** A fixed scrambling of a value and its place, for sums that tell data apart. It is part of the model file's format. */
public final class PositionHash {
    private PositionHash() {}

    public static long of(long place, long bits) {
        return mix(mix(place) ^ bits);
    }

    private static long mix(long bits) {
        long mixed = (bits ^ (bits >>> 31)) * 0x9E3779B97F4A7C15L;
        return (mixed ^ (mixed >>> 29)) * 0xD6E8FEB86659FD93L;
    }
}
