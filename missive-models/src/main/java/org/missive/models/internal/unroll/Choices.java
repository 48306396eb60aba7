package org.missive.models.internal.unroll;

import java.util.ArrayList;
import java.util.List;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;

/** All the discrete entries of a model, numbered together. */
public final class Choices {
    private final Ints sizes = new Ints();
    private final Ints lowest = new Ints();
    private final List<Latent> owners = new ArrayList<>();

    public int count() {
        return sizes.size();
    }

    /** How many values an entry can take. */
    public int size(int choice) {
        return sizes.get(choice);
    }

    /** The first of its values, which are consecutive. */
    public int lowest(int choice) {
        return lowest.get(choice);
    }

    public Latent owner(int choice) {
        return owners.get(choice);
    }

    int add(Latent owner, int first, int size) {
        sizes.add(size);
        lowest.add(first);
        owners.add(owner);
        return count() - 1;
    }
}
