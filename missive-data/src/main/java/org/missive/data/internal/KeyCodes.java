package org.missive.data.internal;

/** Numbers distinct keys 0, 1, 2, ... in order of first appearance, without boxing them. */
public final class KeyCodes {
    private long[] keys;

    /** One more than the code of the key in each slot; zero marks a free slot. */
    private int[] codes;

    private int size;

    public KeyCodes() {
        this(2);
    }

    /** Makes room for a number of keys. More may be added. */
    public KeyCodes(int expected) {
        keys = new long[4 * Integer.highestOneBit(Math.max(expected, 2))];
        codes = new int[keys.length];
    }

    public int code(long key) {
        int slot = slot(key);
        if (codes[slot] != 0) {
            return codes[slot] - 1;
        }
        keys[slot] = key;
        codes[slot] = ++size;
        if (2 * size > keys.length) {
            grow();
        }
        return size - 1;
    }

    private int slot(long key) {
        int mask = keys.length - 1;
        int slot = (int) (((key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L) >>> 33) & mask;
        while (codes[slot] != 0 && keys[slot] != key) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] oldKeys = keys;
        int[] oldCodes = codes;
        keys = new long[4 * oldKeys.length];
        codes = new int[keys.length];
        for (int i = 0; i < oldKeys.length; i++) {
            if (oldCodes[i] != 0) {
                int slot = slot(oldKeys[i]);
                keys[slot] = oldKeys[i];
                codes[slot] = oldCodes[i];
            }
        }
    }
}
