package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.regression.internal.file.FrozenModel;
import org.missive.regression.internal.model.RegressionModel;

/** A value that goes to other machines in a form that can be serialized, and is rebuilt once on each. */
final class SerializedValue<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Cluster.Shared<T> recipe;
    private transient @Nullable T value;

    SerializedValue(Cluster.Shared<T> recipe) {
        this.recipe = recipe;
    }

    static SerializedValue<RegressionModel> of(RegressionModel model) {
        byte[] bytes = FrozenModel.write(model);
        return new SerializedValue<>(() -> FrozenModel.read(bytes));
    }

    static SerializedValue<BlockPattern> of(BlockPattern pattern) {
        int[] blocks = IntStream.rangeClosed(0, pattern.blocks())
                .map(pattern::firstColumn)
                .toArray();
        int[] starts = pattern.neighbourStarts();
        int[] neighbours = pattern.neighbours();
        int rootSize = pattern.rootSize();
        return new SerializedValue<>(() -> new BlockPattern(blocks, starts, neighbours, rootSize));
    }

    synchronized T open() {
        if (value == null) {
            value = recipe.get();
        }
        return value;
    }
}
