package org.missive.models.internal.series;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A list that cannot be changed, whose elements are made when they are asked for. */
public final class Computed<T> extends AbstractList<T> implements RandomAccess {
    private final int size;
    private final IntFunction<T> element;

    public Computed(int size, IntFunction<T> element) {
        this.size = size;
        this.element = element;
    }

    /** A view of another list. */
    public static <S, T> List<T> from(List<S> source, Function<S, T> change) {
        return new Computed<>(source.size(), index -> change.apply(source.get(index)));
    }

    @Override
    public T get(int index) {
        return element.apply(Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }
}
