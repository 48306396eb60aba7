package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.SparseRows;
import org.missive.core.internal.util.Workers;

/**
 * Rows with missing predictors, each summed over candidate completions j with quadrature weights aᵢⱼ. Every response
 * that bears on a missing value takes part: the model's own, the predictor's, and whether it was observed.
 *
 * <pre>log f = Σᵢ log Σⱼ aᵢⱼ exp ℓᵢⱼ(θ)  ≥  Σᵢⱼ pᵢⱼ [ℓᵢⱼ(θ) + log aᵢⱼ − log pᵢⱼ],    pᵢⱼ ∝ aᵢⱼ exp E ℓᵢⱼ</pre>
 *
 * The messages are the completions' own, weighted by p, which may have several modes. This is the grid of Faes, Ormerod
 * and Wand (2011), "Variational Bayesian inference for parametric and nonparametric regression with missing data", for
 * any terms and families.
 */
public final class IncompleteRows implements LikelihoodFragment, SiteFragment<IncompleteRows.Sites> {
    public static final Traits TRAITS = Traits.of("missing values in mi()")
            .without(
                    "missing values are summed out inside a variational bound, and it would ignore that values are missing",
                    Capability.MOMENT_MATCHING,
                    Capability.RESTRICTED_LIKELIHOOD,
                    Capability.LIKELIHOOD,
                    Capability.PREDICTION_CRITERION,
                    Capability.CONDITIONAL_DRAWS,
                    Capability.MIXTURE_BOUND,
                    Capability.INDEPENDENT_TERMS)
            .without(
                    "the grid for each row's missing values is placed by the fit to all rows, and gives a bound rather than a density",
                    Capability.POINTWISE_SCORES,
                    Capability.ADDITIVE,
                    Capability.EXACT_DENSITY);

    private static final String DESCRIPTION = "missing values by quadrature";

    private static final double LEAST_PROBABILITY = 1e-7; // a completion below it adds no information
    private static final double LEAST_LOG_RATIO = -36; // to the likeliest completion: below a double's precision

    private final CoefficientNode coefficients;
    private final List<CandidateRows> parts;
    private final Completions completions;
    private final Workers workers;

    /**
     * The completions of all rows. A complete row has one, of weight one.
     *
     * @param starts each row's first completion, followed by their number
     * @param logGuesses what is added to the log weights for the probabilities to start from
     */
    public record Completions(int[] starts, double[] logWeights, double[] logGuesses) {}

    /** Each response's messages, and Σ p log(a/p). */
    public static final class Sites {
        private final List<CandidateRows.Site> parts;
        private final double entropy;

        private Sites(List<CandidateRows.Site> parts, double entropy) {
            this.parts = parts;
            this.entropy = entropy;
        }
    }

    private record Weighed(List<CandidateRows.Scores> scores, double[] probabilities, double entropy) {}

    public IncompleteRows(
            CoefficientNode coefficients, List<CandidateRows> parts, Completions completions, Workers workers) {
        this.coefficients = coefficients;
        this.parts = List.copyOf(parts);
        this.completions = completions;
        this.workers = workers;
    }

    @Override
    public List<Edge<?>> edges() {
        return IntStream.range(0, parts.size())
                .mapToObj(k -> parts.get(k)
                        .edges(coefficients, state -> state.get(this).parts.get(k)))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public double expectedLogFactor(State state) {
        Sites sites = state.get(this);
        double sum = sites.entropy;
        for (int k = 0; k < parts.size(); k++) {
            sum += parts.get(k).expectedLogFactor(coefficients, sites.parts.get(k), state);
        }
        return sum;
    }

    @Override
    public Sites initial() {
        return sites(null, new State(), ParameterProbes.Placing.AT_MEANS);
    }

    @Override
    public Sites refresh(State state) {
        return sites(state.get(coefficients), state, ParameterProbes.Placing.AROUND_MEANS);
    }

    @Override
    public Sites refreshHeld(State state) {
        return sites(state.get(coefficients), state, ParameterProbes.Placing.AT_MEANS);
    }

    private Sites sites(@Nullable Gaussian belief, State state, ParameterProbes.Placing placing) {
        Weighed weighed = weigh(belief, state, placing);
        List<CandidateRows.Site> sites = new ArrayList<>();
        for (CandidateRows part : parts) {
            sites.add(part.sum(weighed.scores().get(sites.size()), weighed.probabilities(), belief, workers));
        }
        return new Sites(sites, weighed.entropy());
    }

    private Weighed weigh(@Nullable Gaussian belief, State state, ParameterProbes.Placing placing) {
        double[] logs = Vectors.along(completions.logWeights(), belief == null ? 1 : 0, completions.logGuesses());
        List<CandidateRows.Scores> scores = new ArrayList<>();
        for (CandidateRows part : parts) {
            scores.add(part.score(belief, new ParameterProbes(part.parameters(), state, placing), state, workers));
            if (belief != null) {
                part.addTo(logs, scores.get(scores.size() - 1));
            }
        }
        double[] probabilities = new double[logs.length];
        double entropy = 0;
        int[] starts = completions.starts();
        for (int row = 0; row + 1 < starts.length; row++) {
            double top = Double.NEGATIVE_INFINITY;
            for (int j = starts[row]; j < starts[row + 1]; j++) {
                top = Math.max(top, logs[j]);
            }
            double total = 0;
            for (int j = starts[row]; j < starts[row + 1]; j++) {
                probabilities[j] = logs[j] - top < LEAST_LOG_RATIO ? 0 : Math.exp(logs[j] - top);
                total += probabilities[j];
            }
            entropy += top + Math.log(total);
            for (int j = starts[row]; j < starts[row + 1]; j++) {
                probabilities[j] /= total;
                entropy += probabilities[j] == 0
                        ? 0
                        : probabilities[j] * (completions.logWeights()[j] - logs[j]);
            }
        }
        return new Weighed(scores, probabilities, entropy);
    }

    /** Each completion's probability at a solved state. */
    public double[] probabilities(State state) {
        return weigh(state.get(coefficients), state, ParameterProbes.Placing.AT_MEANS)
                .probabilities();
    }

    /**
     * The information about θ that the missing values take away, which the bound above ignores: Σᵢ Covⱼ(∇ℓᵢⱼ), by
     * Louis (1982), "Finding the observed information matrix when using the EM algorithm". The pattern must tie
     * together all columns that one row of the data touches.
     */
    @Override
    public BlockMatrix missingInformation(State state) {
        Weighed weighed = weigh(state.get(coefficients), state, ParameterProbes.Placing.AT_MEANS);
        BlockMatrix information = BlockMatrix.zero(coefficients.pattern());
        int[] starts = completions.starts();
        int[] cursors = new int[parts.size()];
        for (int row = 0; row + 1 < starts.length; row++) {
            Map<Integer, Double> mean = new HashMap<>();
            for (int j = starts[row]; j < starts[row + 1] && starts[row + 1] > starts[row] + 1; j++) {
                double probability = weighed.probabilities()[j];
                List<SparseVector> gradient =
                        probability < LEAST_PROBABILITY ? List.of() : gradient(j, weighed, cursors);
                for (SparseVector one : gradient) {
                    gradient.forEach(other -> SparseRows.addOuter(information, probability, one, other));
                    for (int k = 0; k < one.size(); k++) {
                        mean.merge(one.indices()[k], probability * one.values()[k], Double::sum);
                    }
                }
            }
            SparseVector average = SparseVector.of(mean);
            SparseRows.addOuter(information, -1, average, average);
        }
        return information;
    }

    /** The gradient of one completion's log density, in a piece for each response. Completions are visited in order. */
    private List<SparseVector> gradient(int candidate, Weighed weighed, int[] cursors) {
        List<SparseVector> pieces = new ArrayList<>();
        for (int k = 0; k < cursors.length; k++) {
            int[] candidates = parts.get(k).candidates();
            while (cursors[k] + 1 < candidates.length && candidates[cursors[k]] < candidate) {
                cursors[k]++;
            }
            if (candidates[cursors[k]] == candidate) {
                pieces.add(weighed.scores().get(k).messages().gradient(cursors[k]));
            }
        }
        return pieces;
    }

    @Override
    public Sites between(Sites from, Sites to, double share) {
        List<CandidateRows.Site> sites = IntStream.range(0, parts.size())
                .mapToObj(k -> from.parts.get(k).between(to.parts.get(k), share))
                .toList();
        return new Sites(sites, (1 - share) * from.entropy + share * to.entropy);
    }

    @Override
    public boolean bounded() {
        return true;
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<String> description(State state) {
        return parts.stream().anyMatch(part -> part.rows().predictors() > 1)
                ? List.of(JointLikelihood.DESCRIPTION, DESCRIPTION)
                : List.of(DESCRIPTION);
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return rest.plusPass(parts.stream().mapToDouble(CandidateRows::cost).sum());
    }
}
