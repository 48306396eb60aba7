package org.missive.spark.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;

/** Turns the items of an iterator into other items, a bounded number at a time. */
final class Batches {
    private Batches() {}

    public static <A, B> Iterator<B> map(Iterator<A> items, int size, Function<List<A>, List<B>> convert) {
        return new Iterator<>() {
            private Iterator<B> ready = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!ready.hasNext() && items.hasNext()) {
                    List<A> batch = new ArrayList<>();
                    while (batch.size() < size && items.hasNext()) {
                        batch.add(items.next());
                    }
                    ready = convert.apply(batch).iterator();
                }
                return ready.hasNext();
            }

            @Override
            public B next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return ready.next();
            }
        };
    }
}
