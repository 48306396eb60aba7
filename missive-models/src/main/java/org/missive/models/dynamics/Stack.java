package org.missive.models.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.ScalarBelief;

/** The layers of a filter, from the level up, and one step's message passing among them. */
final class Stack {
    private static final int MOST_ITERATIONS = 50;
    private static final double SETTLED = 1e-4;

    /** The squared standard score beyond which an observation is first tried as a jump. */
    private static final double SURPRISE = 9;

    /** The widest belief in a log variance. Beyond it, the means of its exponentials run away. */
    private static final double WIDEST = 4;

    /** An explosive autoregression stops growing through a gap at this multiple of a step's variance. */
    private static final double LOST = 1e12;

    final Scheme scheme;
    final @Nullable Volatility noise;
    private final Layer[] layers;
    private final Tracker tracker;
    private final boolean joint;
    private final int[] regimes;
    private final @Nullable JointMatch match;

    Stack(Scheme scheme, List<Layer> layers, @Nullable Volatility noise) {
        this.scheme = scheme;
        this.layers = layers.toArray(Layer[]::new);
        this.noise = noise;
        tracker = scheme.tracker();
        match = tracker.factorization == Factorization.JOINT ? new JointMatch(layers.get(0)) : null;
        joint = tracker.factorization != Factorization.MEAN_FIELD;
        regimes = IntStream.range(0, layers.size()).map(tracker::regimes).toArray();
    }

    /** The beliefs before the first step. */
    static Stack of(Scheme scheme) {
        Tracker tracker = scheme.tracker();
        List<Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < tracker.layers; layer++) {
            ScalarBelief start = scheme.start(layer);
            int count = tracker.lags(layer);
            Lags lags = new Lags(
                    Vectors.filled(count, start.mean()),
                    Matrices.diagonal(Vectors.filled(count, start.sd() * start.sd())));
            layers.add(new Layer(lags, Volatility.of(scheme.steps(layer))));
        }
        if (tracker.order > 0) {
            layers.get(0).lags.regress(new double[tracker.order], Matrices.identity(tracker.order));
        }
        return new Stack(scheme, layers, tracker.binary ? null : Volatility.of(scheme.noise()));
    }

    /** A stack at the first step with the parameters that this one has learned. */
    Stack rewound() {
        Stack fresh = of(scheme);
        List<Layer> mixed = new ArrayList<>();
        for (int i = 0; i < layers.length; i++) {
            Arrays.fill(layers[i].volatility.shares, 1.0 / regimes[i]);
            fresh.layers[i].lags.regress(layers[i].lags.coefficients, layers[i].lags.doubt);
            mixed.add(new Layer(fresh.layers[i].lags, layers[i].volatility));
        }
        return new Stack(scheme, mixed, noise);
    }

    Layer layer(int index) {
        return layers[index];
    }

    /** Takes one observation, or only predicts if it is NaN, and returns the step's free energy. */
    double advance(double observation) {
        if (Double.isNaN(observation)) {
            predict();
            return 0;
        }
        double value = observation - scheme.scale().centre();
        begin();
        double surprise = match == null ? 0 : iterateJointly(match, value);
        if (match == null) {
            iterateApart(value);
        }
        Layer level = layers[0];
        double energy = noise == null
                ? ProbitMatch.of(value, level.cavityMean, level.cavityVariance)
                        .energy(level.cavityMean, level.cavityVariance)
                : noise.finish(squaredError(value), 0, 0);
        for (int i = 0; i < layers.length; i++) {
            Layer layer = layers[i];
            energy += layer.freeEnergy(joint) + layer.volatility.finish(layer.square, meanAbove(i), varianceAbove(i));
            layer.lags.advance(layer.mean, layer.variance, layer.stepVariance, true);
        }
        return match == null ? energy : surprise;
    }

    /** The present beliefs, in the layout that {@link Step} reads. */
    Step step() {
        double[] row = new double[Step.width(regimes)];
        row[0] = noise == null ? Double.NaN : noise.meanVariance(0, 0);
        int at = 1;
        for (int i = 0; i < layers.length; i++) {
            Volatility volatility = layers[i].volatility;
            double meanLog = 0;
            double varianceOfLog = 0;
            for (int k = 0; k < regimes[i]; k++) {
                meanLog += volatility.shares[k] * volatility.controls[k].meanLog(meanAbove(i));
            }
            for (int k = 0; k < regimes[i]; k++) {
                Control control = volatility.controls[k];
                double gap = control.meanLog(meanAbove(i)) - meanLog;
                varianceOfLog +=
                        volatility.shares[k] * (gap * gap + control.varianceOfLog(meanAbove(i), varianceAbove(i)));
            }
            row[at++] = layers[i].mean + (i == 0 ? scheme.scale().centre() : 0);
            row[at++] = layers[i].variance;
            row[at++] = meanLog;
            row[at++] = varianceOfLog;
            System.arraycopy(volatility.shares, 0, row, at, regimes[i]);
            at += regimes[i];
        }
        return new Step(regimes, row);
    }

    private void predict() {
        for (int i = layers.length - 1; i >= 0; i--) {
            Layer layer = layers[i];
            layer.begin();
            layer.expect(layer.volatility.meanVariance(meanAbove(i), varianceAbove(i)), true);
            if (layer.lags.forecastVariance < LOST * layer.stepVariance || layer.lags.doubt.length == 0) {
                layer.mean = layer.cavityMean;
                layer.variance = narrowed(i, layer.cavityVariance);
                layer.lags.advance(layer.mean, layer.variance, layer.stepVariance, false);
            }
        }
    }

    private void begin() {
        for (int i = layers.length - 1; i >= 0; i--) {
            Layer layer = layers[i];
            layer.begin();
            layer.expect(layer.volatility.messageVariance(meanAbove(i), varianceAbove(i)), true);
            layer.mean = layer.cavityMean;
            layer.variance = narrowed(i, layer.cavityVariance);
        }
        if (noise != null) {
            noise.begin();
        }
    }

    /** Returns minus the log density with which the observation was forecast. */
    private double iterateJointly(JointMatch jointMatch, double value) {
        double surprise = 0;
        double noiseVariance = noise == null ? Double.NaN : noise.messageVariance(0, 0);
        // Only a third layer changes the second's cavity enough to go round again.
        int most = layers.length > 2 ? mostIterations() : 1;
        for (int iteration = 0; iteration < most; iteration++) {
            double move = 0;
            if (layers.length == 1) {
                jointMatch.match(value, noiseVariance, 0, 0, tracker.hard);
            } else {
                Layer above = expect(1);
                jointMatch.match(
                        value, noiseVariance, above.cavityMean, narrowed(1, above.cavityVariance), tracker.hard);
                move = above.absorb(jointMatch.aboveMean, narrowed(1, jointMatch.aboveVariance), true);
            }
            surprise = iteration == 0 ? -jointMatch.logEvidence : surprise;
            if (settled(Math.max(move, ascend(1)))) {
                break;
            }
        }
        if (noise != null) {
            noise.learn(squaredError(value), 0, 0, false);
        }
        return surprise;
    }

    private void iterateApart(double value) {
        Layer level = layers[0];
        if (noise != null) {
            double square = (value - level.mean) * (value - level.mean);
            double other = level.lags.forecastVariance + noise.messageVariance(0, 0);
            level.volatility.anticipate(square, other, meanAbove(0));
            level.stepVariance = level.volatility.messageVariance(meanAbove(0), varianceAbove(0));
            // From below, iterations can settle on calling a jump noise. From above they find the jump, if it is one.
            if (layers.length > 1 && tracker.iterations != 1 && square > SURPRISE * (other + level.stepVariance)) {
                level.stepVariance = square;
            }
        }
        level.expect(level.stepVariance, joint);
        for (int iteration = 0; iteration < mostIterations(); iteration++) {
            if (iteration > 0) {
                expect(0);
            }
            if (settled(Math.max(observe(value), ascend(0))) && iteration > 0) {
                break;
            }
        }
    }

    private int mostIterations() {
        return tracker.iterations > 0 ? tracker.iterations : MOST_ITERATIONS;
    }

    private boolean settled(double move) {
        return move < SETTLED && tracker.iterations == 0;
    }

    /** Refreshes a layer's cavity from the layer above. */
    private Layer expect(int index) {
        Layer layer = layers[index];
        layer.expect(layer.volatility.messageVariance(meanAbove(index), varianceAbove(index)), joint);
        return layer;
    }

    private double observe(double value) {
        Layer level = layers[0];
        double move;
        if (noise == null) {
            ProbitMatch match = ProbitMatch.of(value, level.cavityMean, level.cavityVariance);
            move = level.absorb(match.mean(), match.variance(), joint);
        } else {
            double noiseVariance = noise.messageVariance(0, 0);
            double gain = level.cavityVariance / (level.cavityVariance + noiseVariance);
            move = level.absorb(level.cavityMean + gain * (value - level.cavityMean), gain * noiseVariance, joint);
            noise.learn(squaredError(value), 0, 0, false);
        }
        return move;
    }

    /** Passes messages up from a layer, and returns the greatest move. */
    private double ascend(int lowest) {
        double move = 0;
        for (int i = lowest; i < layers.length; i++) {
            Layer layer = layers[i];
            if (i + 1 < layers.length) {
                Layer above = expect(i + 1);
                VarianceMessage message = layer.volatility.toAbove(layer.square, above.mean, above.variance);
                message.match(tracker.rule, above.cavityMean, above.cavityVariance);
                move = Math.max(move, above.absorb(message.mean, narrowed(i + 1, message.variance), joint));
            }
            layer.volatility.learn(layer.square, meanAbove(i), varianceAbove(i), tracker.hard);
        }
        return move;
    }

    private double narrowed(int layer, double variance) {
        return layer == 0 ? variance : Math.min(variance, WIDEST / layers[layer - 1].volatility.strongestCoupling());
    }

    private double squaredError(double value) {
        return (value - layers[0].mean) * (value - layers[0].mean) + layers[0].variance;
    }

    private double meanAbove(int layer) {
        return layer + 1 < layers.length ? layers[layer + 1].mean : 0;
    }

    private double varianceAbove(int layer) {
        return layer + 1 < layers.length ? layers[layer + 1].variance : 0;
    }

    /** The beliefs in all parameters, by name, in the data's units. */
    Map<String, Marginal> parameters() {
        Map<String, Marginal> all = new LinkedHashMap<>();
        if (noise != null) {
            all.put("sigma", sd(noise.controls[0].offset()));
        }
        Lags lags = layers[0].lags;
        for (int lag = 1, order = tracker.order; lag <= order; lag++) {
            all.put(
                    "ar[" + lag + "]",
                    Step.normal(lags.coefficients[order - lag], lags.doubt[(order - lag) * (order + 1)]));
        }
        for (int i = 0; i < layers.length; i++) {
            Volatility volatility = layers[i].volatility;
            boolean several = regimes[i] > 1;
            for (int k = 0; k < regimes[i]; k++) {
                Control control = volatility.controls[k];
                if (i == layers.length - 1) {
                    all.put(Tracker.name("sd", i, k, several), sd(control.offset()));
                } else {
                    all.put(Tracker.name("omega", i, k, several), normal(control.offset()));
                    all.put(Tracker.name("kappa", i, k, several), normal(control.coupling()));
                }
            }
            Transitions frozen = new Transitions(volatility.transitions.counts().clone());
            for (int k = 0, count = regimes[i]; k < count * count && several; k++) {
                all.put(
                        "transition" + (i + 1) + "[" + (k / count + 1) + "," + (k % count + 1) + "]",
                        frozen.marginal(k / count, k % count));
            }
        }
        return Collections.unmodifiableMap(all);
    }

    private static Marginal sd(ScalarBelief logVariance) {
        return Step.sd(logVariance.mean(), logVariance.sd() * logVariance.sd());
    }

    private static Marginal normal(ScalarBelief belief) {
        return Step.normal(belief.mean(), belief.sd() * belief.sd());
    }
}
