package org.missive.models.general;

/** One of the indices of a plate. */
public final class Category extends Quantity<Category> {
    private final Plate range;

    Category(Makeup makeup, Plate range) {
        super(makeup);
        this.range = range;
    }

    /** Returns the plate whose indices are the categories. */
    public Plate range() {
        return range;
    }

    /** Returns the index, as a number. */
    public Real value() {
        return new Real(makeup());
    }

    @Override
    Category like(Makeup other) {
        return new Category(other, range);
    }
}
