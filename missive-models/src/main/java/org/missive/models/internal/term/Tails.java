package org.missive.models.internal.term;

import java.util.List;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.LogisticDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.ParetoDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.missive.core.internal.math.Normal;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Support;

/** The distribution functions of the laws of one number, for truncation and for drawing. Parameters out of range give NaN. */
public final class Tails {
    private Tails() {}

    /** The log of the probability between two bounds, both included. */
    public static double logMass(Law law, double[] parameters, double lower, double upper) {
        if (!valid(law, parameters) || !(lower <= upper)) {
            return Double.NaN;
        }
        if (law == Law.GAUSSIAN) {
            double scale = Math.sqrt(parameters[1]);
            return logNormalMass(scale * (lower - parameters[0]), scale * (upper - parameters[0]));
        }
        if (law.support().discrete()) {
            return Math.log(
                    countCdf(law, parameters, Math.floor(upper)) - countCdf(law, parameters, Math.ceil(lower) - 1));
        }
        ContinuousDistribution standard = continuous(law, parameters);
        return Math.log(
                standard.probability(standardized(law, parameters, lower), standardized(law, parameters, upper)));
    }

    /** The log of a standard normal's probability between two bounds, accurate far into either tail. */
    public static double logNormalMass(double lower, double upper) {
        if (lower > 0) {
            return logNormalMass(-upper, -lower);
        }
        double below = upper == Double.POSITIVE_INFINITY ? 0 : Normal.logCdf(upper);
        return lower == Double.NEGATIVE_INFINITY ? below : below + Math.log(-Math.expm1(Normal.logCdf(lower) - below));
    }

    /** The quantile of a distribution that is confined between two bounds. */
    public static double quantile(Law law, double[] parameters, double lower, double upper, double probability) {
        if (!valid(law, parameters) || !(lower <= upper)) {
            return Double.NaN;
        }
        if (law.support().discrete()) {
            return countQuantile(law, parameters, lower, upper, probability);
        }
        ContinuousDistribution standard = continuous(law, parameters);
        double from = standardized(law, parameters, lower);
        double to = standardized(law, parameters, upper);
        double mass = standard.probability(from, to);
        double below = standard.cumulativeProbability(from);
        double found = below < 0.5
                ? standard.inverseCumulativeProbability(Math.min(1, below + probability * mass))
                : standard.inverseSurvivalProbability(
                        Math.min(1, standard.survivalProbability(to) + (1 - probability) * mass));
        found = law == Law.STUDENT ? parameters[0] + found / Math.sqrt(parameters[1]) : found;
        return Math.max(lower, Math.min(found, upper));
    }

    private static boolean valid(Law law, double[] parameters) {
        List<Law.Parameter> wanted = law.parameters();
        for (int i = 0; i < wanted.size(); i++) {
            if (!wanted.get(i).support().holds(parameters[i])) {
                return false;
            }
        }
        return switch (law) {
            case UNIFORM -> parameters[0] < parameters[1];
            case WEIBULL -> Support.POSITIVE.holds(Math.pow(parameters[1], -1 / parameters[0]));
            default -> true;
        };
    }

    private static double standardized(Law law, double[] parameters, double x) {
        return law == Law.STUDENT ? (x - parameters[0]) * Math.sqrt(parameters[1]) : x;
    }

    private static ContinuousDistribution continuous(Law law, double[] p) {
        return switch (law) {
            case GAUSSIAN -> NormalDistribution.of(p[0], 1 / Math.sqrt(p[1]));
            case STUDENT -> TDistribution.of(p[2]);
            case LOGISTIC -> LogisticDistribution.of(p[0], 1 / p[1]);
            case DOUBLE_EXPONENTIAL -> LaplaceDistribution.of(p[0], 1 / p[1]);
            case LOG_NORMAL -> LogNormalDistribution.of(p[0], 1 / Math.sqrt(p[1]));
            case GAMMA -> GammaDistribution.of(p[0], 1 / p[1]);
            case EXPONENTIAL -> ExponentialDistribution.of(1 / p[0]);
            case CHI_SQUARED -> GammaDistribution.of(p[0] / 2, 2);
            case WEIBULL -> WeibullDistribution.of(p[0], Math.pow(p[1], -1 / p[0]));
            case PARETO -> ParetoDistribution.of(p[1], p[0]);
            case BETA -> BetaDistribution.of(p[0], p[1]);
            default -> UniformContinuousDistribution.of(p[0], p[1]);
        };
    }

    private static double countCdf(Law law, double[] p, double count) {
        if (count < 0 || count == Double.POSITIVE_INFINITY || (law == Law.POISSON && p[0] == 0)) {
            return count < 0 ? 0 : 1;
        }
        if (law == Law.NEGATIVE_BINOMIAL) {
            return RegularizedBeta.value(p[0], p[1], count + 1);
        }
        DiscreteDistribution known = law == Law.POISSON
                ? PoissonDistribution.of(p[0])
                : BinomialDistribution.of(law == Law.BINOMIAL ? (int) p[1] : 1, p[0]);
        return known.cumulativeProbability((int) count);
    }

    private static double countQuantile(Law law, double[] parameters, double lower, double upper, double probability) {
        double low = Math.max(Math.ceil(lower), 0) - 1;
        double below = countCdf(law, parameters, low);
        double wanted = below + probability * (countCdf(law, parameters, Math.floor(upper)) - below);
        double high = low + 1;
        while (countCdf(law, parameters, high) < wanted && high < Integer.MAX_VALUE) {
            low = high;
            high = 2 * high + 1;
        }
        while (high - low > 1) {
            double middle = Math.floor(0.5 * (low + high));
            if (countCdf(law, parameters, middle) < wanted) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
