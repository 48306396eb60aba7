package org.missive.models.general;

import org.missive.core.BadInputException;

/**
 * A variable, data, or an expression in them. It stands for one value at each index of the plates that it is in, and an
 * expression is in all the plates of its parts. Quantities are immutable.
 *
 * @param <T> the quantity's own type
 */
public abstract sealed class Quantity<T extends Quantity<T>> permits Real, Category, Vector, Matrix {
    private final Makeup makeup;

    Quantity(Makeup makeup) {
        this.makeup = makeup;
    }

    /** Returns the value at one index of a plate. */
    public T at(Plate plate, int index) {
        if (index < 0 || index >= plate.size()) {
            throw new BadInputException(
                    "plate " + plate, "there is no index " + index + "; they run from 0 to " + (plate.size() - 1));
        }
        return indexed(plate, Real.of(index).makeup());
    }

    /** Returns the value at the index that a category picks from its plate. If the category is unknown, this makes a mixture. */
    public T at(Category index) {
        return indexed(index.range(), index.makeup());
    }

    /** Returns the value at a computed index of a plate, which may depend on data and on discrete unknowns. */
    public T at(Plate plate, Real index) {
        return indexed(plate, index.makeup());
    }

    private T indexed(Plate plate, Makeup index) {
        if (!whole().entry().counters().contains(plate.counter())) {
            throw new BadInputException(
                    makeup.name() == null ? "an expression" : makeup.name(),
                    "it is not repeated over the plate " + plate + ", so it cannot be indexed by it");
        }
        return like(makeup.with(plate.counter(), index));
    }

    final Makeup makeup() {
        return makeup;
    }

    /** The whole value, where the makeup is one entry of it. */
    Makeup whole() {
        return makeup;
    }

    /** A quantity of this type and shape. */
    abstract T like(Makeup other);

    final String name() {
        String name = makeup.name();
        if (name == null) {
            throw new BadInputException(
                    "an expression",
                    "it has no name; use the variable as it was declared, or name the expression with Model.define");
        }
        return name;
    }
}
