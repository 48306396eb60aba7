package org.missive.regression.internal.cluster;

import java.io.Serializable;
import java.util.Arrays;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SchurComplement;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * The belief of all the coefficients, in the few numbers from which a shard works out its own part.
 *
 * @param terms those at which the groups were last eliminated
 * @param factor the root's Cholesky factor, as the upper triangle of its transpose
 * @param mean the root's model coefficients
 */
record RootBelief(ShardConditions terms, double[] factor, double[] mean, boolean collapsed) implements Serializable {
    static RootBelief of(ShardConditions terms, Gaussian root) {
        BlockPattern dense = BlockPattern.dense(root.mean().length);
        double[] upper = Matrices.transpose(root.factor().root().lower());
        return new RootBelief(
                terms, new BlockMatrix(dense, new double[0], upper).packedRoot(), root.mean(), root.collapsed());
    }

    /** The belief of one shard's groups and the root, given those groups eliminated at the terms. */
    Gaussian with(SchurComplement groups, CoefficientNode node) {
        double[] upper = BlockMatrix.unpack(BlockPattern.dense(mean.length), new double[0], factor)
                .root();
        double[] local = groups.mean(node.transform().toLocal(mean, 0));
        double[] model = Arrays.copyOf(local, node.size());
        System.arraycopy(mean, 0, model, node.pattern().rootStart(), mean.length);
        return new Gaussian(
                groups.factor(Cholesky.fromLower(Matrices.transpose(upper)), node.transform()),
                model,
                local,
                collapsed);
    }
}
