package org.missive.models.internal.tracking;

import java.util.List;
import java.util.Objects;
import org.missive.core.Progress;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.chain.ChainNode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.schedule.Extrapolation;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.models.internal.volatility.ControlledVariance;
import org.missive.models.internal.volatility.Parameter;

/**
 * The spread of parameters and volatilities when the states may follow them. A factorized belief holds the states still, and so is
 * far too sure. Here each parameter is nudged, the rest of the graph settles again, and the change in the bound's
 * gradient gives its curvature, as in Giordano, Broderick and Jordan's linear response.
 */
final class LinearResponse {
    /** The nudge, in standard deviations of the factorized belief. */
    private static final double NUDGE = 0.5;

    private static final Sweeps.Goal GOAL = new Sweeps.Goal(1e-8, 40, Progress.SILENT);

    private LinearResponse() {}

    /** A copy of a solved state with wider parameters. It serves only to report them. */
    static State widen(Hierarchy hierarchy, State solved) {
        List<Parameter> learned = hierarchy.learned();
        int count = learned.size();
        double[] curvature = new double[count * count];
        for (int j = 0; j < count; j++) {
            Parameter parameter = learned.get(j);
            double[] change = Vectors.along(
                    pulls(hierarchy, solved, parameter, -NUDGE), -1, pulls(hierarchy, solved, parameter, NUDGE));
            for (int i = 0; i < count; i++) {
                double half = change[i]
                        * parameter.prior().sd()
                        / (4 * NUDGE * solved.get(parameter).sd());
                curvature[i * count + j] += half;
                curvature[j * count + i] += half;
            }
        }
        State widened = solved.copy();
        if (count > 0 && Double.isFinite(Vectors.sum(curvature))) {
            Matrices.Spectrum spectrum = Matrices.spectrum(curvature);
            for (int i = 0; i < count; i++) {
                double share = 0;
                for (int k = 0; k < count; k++) {
                    // Where the data's own curvature is not positive, the prior's stands.
                    share += spectrum.vectors()[k][i]
                            * spectrum.vectors()[k][i]
                            / (1 + Math.max(0, spectrum.values()[k]));
                }
                ScalarBelief narrow = solved.get(learned.get(i));
                widened.set(
                        learned.get(i),
                        new ScalarBelief(
                                narrow.mean(),
                                Math.max(narrow.sd(), learned.get(i).prior().sd() * Math.sqrt(share))));
            }
        }
        return widened;
    }

    /** A copy of a solved state with wider volatility layers about the same means. It is not to be swept. */
    static State widenLayers(Hierarchy hierarchy, State solved) {
        State widened = solved.copy();
        for (int layer = 1; layer < hierarchy.chains.size(); layer++) {
            ChainNode<?, ?> below = hierarchy.chains.get(layer - 1);
            ControlledVariance link = hierarchy.steps.get(layer - 1);
            ChainNode<?, ?> chain = Objects.requireNonNull(link.above());
            State centred = solved.copy();
            place(below, widened, new double[below.size()], centred);
            centred.set(link, link.honestSites(centred));
            hierarchy.graph.update(chain, centred);
            place(chain, centred, solved.get(chain).means(0, chain.size()), widened);
        }
        return widened;
    }

    /** Puts one state's belief in another, about other means. */
    private static <B extends ChainBelief> void place(ChainNode<?, B> chain, State from, double[] means, State to) {
        to.set(chain, chain.movedTo(from.get(chain), means));
    }

    /** The data's gradient in each parameter, per prior standard deviation, after one is nudged. */
    private static double[] pulls(Hierarchy hierarchy, State solved, Parameter nudged, double nudge) {
        State start = solved.copy();
        ScalarBelief was = solved.get(nudged);
        start.set(nudged, new ScalarBelief(was.mean() + nudge * was.sd(), was.sd()));
        State settled = Sweeps.run(
                        new Extrapolation(new SeriesSchedule(hierarchy, SeriesSchedule.Parameters.HELD)), start, GOAL)
                .state();
        return hierarchy.learned().stream()
                .mapToDouble(
                        parameter -> hierarchy.graph.collect(parameter, settled).shift()
                                * parameter.prior().sd())
                .toArray();
    }
}
