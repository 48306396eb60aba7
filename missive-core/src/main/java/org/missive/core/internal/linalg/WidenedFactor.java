package org.missive.core.internal.linalg;

import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A factor whose covariances and draws have a further {@link Spread}. Its solves and its determinant are unchanged. */
public final class WidenedFactor extends BlockFactor {
    private final BlockFactor plain;
    private final Spread spread;
    private volatile @Nullable BlockMatrix local;

    public WidenedFactor(BlockFactor plain, Spread spread) {
        super(plain);
        this.plain = plain;
        this.spread = spread;
    }

    @Override
    public BlockMatrix localInverse() {
        BlockMatrix known = local;
        if (known == null) {
            BlockMatrix narrow = plain.localInverse();
            known = new BlockMatrix(
                    narrow.pattern(), narrow.panels().clone(), narrow.root().clone());
            spread.addTo(known);
            local = known;
        }
        return known;
    }

    @Override
    public double modelInverse(int row, int column) {
        return plain.modelInverse(row, column) + spread.entry(row, column);
    }

    @Override
    public double inverseForm(SparseVector combination) {
        return plain.inverseForm(combination) + spread.form(combination);
    }

    @Override
    public double[] scatter(double[] model, int first, DoubleSupplier normals) {
        spread.scatter(model, first, normals);
        return plain.scatter(model, first, normals);
    }
}
