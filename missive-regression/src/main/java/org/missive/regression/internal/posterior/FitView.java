package org.missive.regression.internal.posterior;

import java.util.List;
import java.util.Map;
import org.missive.core.Marginal;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.compatibility.Compatibility;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;

/** What a report may ask of a fit, beyond the exported methods. It says nothing of how the posterior is held. */
public interface FitView {
    RegressionModel model();

    Nodes nodes();

    FitDiagnostics account();

    List<MissingValue> missing();

    Compatibility compatibility();

    /** The coefficients that users see: all but the aliased ones. */
    List<Coefficient> coefficients();

    /** The posterior of a combination of model coefficients, all in the root or all in one block. */
    Marginal marginal(SparseVector combination);

    /** The posterior of any combination of local coefficients. */
    Marginal localMarginal(SparseVector combination);

    /** The size and the degrees of freedom of each penalized term. */
    List<FittedTerm> terms();

    /** The curves of one variable. */
    List<FittedSmooth> smooths();

    /** The coefficients inside a sparse(), each for one standard deviation of its column, by name. */
    Map<String, Marginal> standardizedEffects(Nodes.Curve term);

    /** The probability that each coefficient which may be exactly zero is not. */
    Map<String, Double> inclusion();

    /** The weights of the posterior's components. */
    double[] weights();

    /** A response's density, in standardized units, at one component's values of its constant parameters. */
    JointDensity density(Response response, int component);

    /** For each row, the variance that curves with unknown scores add to a predictor, in standardized units. */
    double[] latentVariances(LinearPredictor predictor, Frame rows);
}
