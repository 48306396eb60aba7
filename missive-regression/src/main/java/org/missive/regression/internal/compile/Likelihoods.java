package org.missive.regression.internal.compile;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.missive.core.internal.likelihood.Autoregression;
import org.missive.core.internal.likelihood.AutoregressiveLikelihood;
import org.missive.core.internal.likelihood.AutoregressiveNoise;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.JointLikelihood;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.SparseGaussianLikelihood;
import org.missive.core.internal.likelihood.WorkingCorrelation;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.compatibility.RowKind;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.latent.LatentCurves;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.serial.SerialErrors;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.ResponseRows;

/** Makes the fragment of each response's rows. */
public record Likelihoods(Nodes nodes, Rule rule, Workers workers) {
    /** The fragment of one response among some encoded rows. */
    public LikelihoodFragment of(ResponseRows rows, EncodedRows all, Consumer<String> notes) {
        Response response = rows.response();
        CoefficientNode node = nodes.coefficients();
        Design design = rows.design(node.pattern());
        Supplier<Autoregression> errors = () -> SerialErrors.of(rows, all, nodes, notes);
        return switch (RowKind.of(response)) {
            case GAUSSIAN ->
                SparseGaussianLikelihood.among(
                        all.model().responses().size(),
                        GaussianLikelihood.of(node, nodes.noise(response), design, rows.responses(), workers));
            case LATENT_NORMAL, OTHER_DENSITY, LOSS ->
                new RowLikelihood(
                        node, nodes.scalars(response), response.rows(design, rows.data()), Pairings.of(rule), workers);
            case SEVERAL_PREDICTORS ->
                new JointLikelihood(node, nodes.scalars(response), response.jointRows(design, rows.data()), workers);
            case AUTOREGRESSIVE ->
                new AutoregressiveLikelihood(
                        node, nodes.noise(response), errors.get(), design, rows.responses(), workers);
            case AUTOREGRESSIVE_NOISE ->
                new AutoregressiveNoise(node, errors.get(), response.jointRows(design, rows.data()), workers);
            case WORKING_CORRELATION ->
                new WorkingCorrelation(
                        node,
                        nodes.scalars(response).stream().findFirst().orElse(null),
                        errors.get(),
                        response.rows(design, rows.data()),
                        workers);
            case LATENT_SCORES -> LatentCurves.fragment(rows, nodes, Pairings.of(rule), workers);
        };
    }
}
