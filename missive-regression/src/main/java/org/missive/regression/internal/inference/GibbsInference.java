package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.HyperparameterPosterior;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.Hyperpriors;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.sampling.Gibbs;
import org.missive.core.internal.sampling.LatentRows;
import org.missive.core.internal.sampling.MarkovChain;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.regression.Factorization;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.training.FitSettings;

/** {@link Method#GIBBS}. The chains start scattered around the mode, and run until their draws are nearly independent. */
final class GibbsInference implements Inference {

    private static final int CHAINS = 4;
    private static final int DRAWS = 4000;
    private static final int WARM_UP = 300; // sweeps; the chains start near the mode

    /** The most coefficients that all the draws may hold between them. */
    private static final long MOST_NUMBERS = 100_000_000;

    /** The chains are thinned no further than this, nor once a draw would cost these rough nanoseconds. */
    private static final int WIDEST_SPACING = 64;

    private static final double MOST_DRAW_COST = 1e7; // rough nanoseconds

    /** Roughly how many rotated sweeps cost as much as one factorization. */
    private static final double ROTATION_GAIN = 8;

    /** A draw's kernel has a twentieth of the coefficients' conditional standard deviation. */
    private static final double KERNEL_PRECISION = 400;

    @Override
    public List<Rule> rules() {
        return List.of(Rule.POLYA_GAMMA, Rule.ALBERT_CHIB);
    }

    @Override
    public List<Factorization> factorizations() {
        return List.of(Factorization.NONE, Factorization.ROTATED);
    }

    @Override
    public Estimate run(CompiledModel given, FitSettings settings, Consumer<String> warnings) {
        CompiledModel compiled = Variants.ruled(given, Rule.EP);
        Nodes nodes = compiled.nodes();
        CoefficientNode node = nodes.coefficients();
        int count = Objects.requireNonNullElse(settings.options().chains(), CHAINS);
        int length = Math.max(20, (Objects.requireNonNullElse(settings.options().draws(), DRAWS) + count - 1) / count);
        List<Fragment> fragments =
                compiled.graph().fragments().stream().map(LatentRows::of).toList();
        FactorGraph graph =
                TermMethods.sampled(Hyperpriors.marginal(new FactorGraph(fragments, nodes.hyperparameters())));
        refuse(compiled, settings, graph, (long) count * length);
        Mode mode = Mode.find(compiled.graph(), compiled.start(), 0.1, Progress.SILENT);
        Factorization asked = settings.options().factorization();
        Map<Node<?, ?>, ConditionalDraw> rotated = asked == Factorization.NONE
                ? Map.of()
                : Gibbs.rotated(graph, node, mode.run().state());
        if (rotated.isEmpty() && asked == Factorization.ROTATED) {
            throw new BadInputException(
                    "factorization rotated",
                    "it needs a Gaussian or probit model that has either group curves, or else no groups, one variance for each"
                            + " smooth, no collinear terms and weak priors on the coefficients; leave it out");
        }
        Gibbs sampler = new Gibbs(graph, rotated);
        Randomness seeds = new Randomness(settings.seed());
        List<MarkovChain> chains = Stream.generate(
                        () -> chain(sampler, nodes, mode, new Randomness(Double.doubleToLongBits(seeds.uniform()))))
                .limit(count)
                .toList();
        double rowCost = LatentRows.cost(graph);
        double cost = node.cost() / (rotated.isEmpty() ? 1 : ROTATION_GAIN)
                + nodes.priorSites().stream().mapToDouble(PriorSites::cost).sum()
                + rowCost;
        ChainHealth health = sample(chains, length, cost, compiled, settings);
        health.warn(warnings);
        String method = "gibbs" + (rotated.isEmpty() ? "" : ", rotated")
                + (rowCost > 0 && rules().contains(given.rule()) ? ", " + Spelling.of(given.rule()) + " rows" : "")
                + ", " + Words.count((long) count * length, "draw") + " in " + Words.count(count, "chain");
        List<MarkovChain.Draw> draws =
                chains.stream().flatMap(chain -> chain.draws().stream()).toList();
        return estimate(
                        compiled,
                        method,
                        draws,
                        mode,
                        health.outcome(WARM_UP + length * chains.get(0).spacing()))
                .with(health.figures());
    }

    private static ChainHealth sample(
            List<MarkovChain> chains, int length, double cost, CompiledModel compiled, FitSettings settings) {
        settings.progress().report("sampling", 0);
        settings.workers().forEach(chains.size(), c -> {
            chains.get(c).skip(WARM_UP);
            chains.get(c).fill(length);
        });
        ChainHealth health = ChainHealth.of(compiled, chains, settings.workers());
        for (int spacing = 2;
                spacing <= WIDEST_SPACING && spacing * cost < MOST_DRAW_COST && health.efficiency() < 1;
                spacing *= 2) {
            settings.progress().report("sampling", health.efficiency());
            settings.workers().forEach(chains.size(), c -> chains.get(c).lengthen());
            health = ChainHealth.of(compiled, chains, settings.workers());
        }
        return health;
    }

    private static MarkovChain chain(Gibbs sampler, Nodes nodes, Mode mode, Randomness random) {
        State state = mode.run().state().copy();
        double[] place = nodes.coordinates().read(state);
        Arrays.setAll(place, j -> place[j] + 2 * Math.min(mode.spreads()[j], 0.5) * random.normal());
        nodes.coordinates().pin(state, place);
        Gaussian belief = state.get(nodes.coefficients());
        double[] draw = Vectors.between(belief.mean(), belief.draw(random), 2);
        state.set(
                nodes.coefficients(),
                new Gaussian(
                        belief.factor(),
                        draw,
                        nodes.coefficients()
                                .transform()
                                .toLocal(draw, nodes.coefficients().pattern().rootStart()),
                        true));
        return new MarkovChain(sampler, nodes.coefficients(), nodes.coordinates(), state, random);
    }

    /** The degrees of freedom and the leave-one-out scores come from the graph solved at the draws' median. */
    private static Estimate estimate(
            CompiledModel compiled, String method, List<MarkovChain.Draw> draws, Mode mode, Outcome outcome) {
        double[] median = new double[compiled.nodes().coordinates().dimension()];
        Arrays.setAll(
                median,
                j -> QuantileMarginal.ofDraws(draws.stream()
                                .mapToDouble(draw -> draw.coordinates()[j])
                                .toArray())
                        .quantile(0.5));
        State state = Objects.requireNonNullElse(
                new HyperparameterPosterior(compiled.graph(), mode.run().state(), SiteMode.REFRESHED).beliefs(median),
                mode.run().state());
        Information precision = compiled.graph()
                .collect(compiled.nodes().coefficients(), state)
                .total()
                .scaled(KERNEL_PRECISION);
        return Estimate.of(
                        compiled,
                        method,
                        new Run(state, Double.NaN, List.of(), outcome),
                        new Hyperposterior.Chains(draws.stream()
                                .map(MarkovChain.Draw::coordinates)
                                .toList()))
                .as(Objective.NONE)
                .placed(new ExplicitCoefficientMixture(
                        precision,
                        draws.stream().map(MarkovChain.Draw::coefficients).toList()));
    }

    private static void refuse(CompiledModel compiled, FitSettings settings, FactorGraph graph, long draws) {
        CoefficientNode node = compiled.nodes().coefficients();
        Optional<Fragment> obstacle = Gibbs.obstacle(graph);
        if (obstacle.isPresent()) {
            throw Pairings.refusal(
                    settings,
                    (obstacle.get() instanceof PriorSites
                                    ? "a term has a prior that is not normal and has no exact draw"
                                    : "each repeat of a probit row has a latent variable, so it needs weights that are whole numbers")
                            + "; use auto or vmp");
        }
        if (node.pattern().isCrossed()) {
            throw Pairings.refusal(settings, "two crossed groupings are too large to draw exactly; use auto or vmp");
        }
        if (draws * node.size() > MOST_NUMBERS) {
            throw Pairings.refusal(
                    settings,
                    draws + " draws of " + node.size() + " coefficients are too many to keep; ask for "
                            + MOST_NUMBERS / node.size() + " draws or fewer, or use auto");
        }
    }
}
