package org.missive.regression.internal.prior;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.LogUniformDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Parser;
import org.missive.regression.internal.variable.Evaluator;

/** A prior as users write it, in the data's units. On a positive parameter it is cut off at zero and rescaled. */
public record PriorDistribution(String name, List<Double> arguments) {
    private static final Map<String, List<String>> SIGNATURES = new TreeMap<>(Map.of(
            "normal",
            List.of("mean", "sd"),
            "student_t",
            List.of("df", "location", "scale"),
            "cauchy",
            List.of("location", "scale"),
            "half_normal",
            List.of("sd"),
            "half_cauchy",
            List.of("scale"),
            "exponential",
            List.of("rate"),
            "gamma",
            List.of("shape", "rate"),
            "lognormal",
            List.of("meanlog", "sdlog"),
            "variance_inv_gamma",
            List.of("shape", "scale"),
            "log_uniform",
            List.of("lower", "upper")));

    public static PriorDistribution normal(double mean, double sd) {
        return new PriorDistribution("normal", List.of(mean, sd));
    }

    public static PriorDistribution halfT(double degrees, double scale) {
        return new PriorDistribution("student_t", List.of(degrees, 0.0, scale));
    }

    public static PriorDistribution logUniform(double lower, double upper) {
        return new PriorDistribution("log_uniform", List.of(lower, upper));
    }

    /** Parses text such as {@code normal(0, 1)}. Other spellings of the normal and of Student's t become those two. */
    public static PriorDistribution parse(String text, String place) {
        if (!(Parser.parse(text) instanceof Expression.Call call)) {
            throw new BadInputException(place, "it needs a distribution, as in normal(0, 1)");
        }
        List<String> signature = SIGNATURES.get(call.function());
        if (signature == null) {
            throw new BadInputException(
                    place,
                    "no distribution " + Words.quoted(call.function()) + "; "
                            + Words.suggest(call.function(), SIGNATURES.keySet(), "distributions"));
        }
        call.checked(signature.size(), signature.size(), call.function() + "(" + String.join(", ", signature) + ")");
        List<Double> values = new ArrayList<>();
        for (String what : signature) {
            Expression argument = call.arguments().get(values.size());
            double value = argument.columns().isEmpty()
                    ? new Evaluator(Frame.ofRow(Map.of()), place).finiteNumbers(argument)[0]
                    : Double.NaN;
            boolean signed = what.startsWith("mean") || what.equals("location");
            if (Double.isNaN(value) || (!signed && value <= (what.equals("upper") ? values.get(0) : 0))) {
                String wanted = what.equals("upper") ? "number above the lower" : signed ? "number" : "positive number";
                throw new BadInputException(place, "its " + what + " is " + argument.text() + "; give a " + wanted);
            }
            values.add(value);
        }
        return switch (call.function()) {
            case "half_normal" -> normal(0, values.get(0));
            case "half_cauchy" -> halfT(1, values.get(0));
            case "cauchy" -> new PriorDistribution("student_t", List.of(1.0, values.get(0), values.get(1)));
            default -> new PriorDistribution(call.function(), List.copyOf(values));
        };
    }

    public String text() {
        return arguments.stream().map(Words::number).collect(Collectors.joining(", ", name + "(", ")"));
    }

    public double argument(int index) {
        return arguments.get(index);
    }

    public boolean isNormal() {
        return name.equals("normal");
    }

    /** Whether it is Student's t about zero, the one family that is conjugate for a standard deviation. */
    public boolean isHalfT() {
        return name.equals("student_t") && argument(1) == 0;
    }

    public boolean isBounded() {
        return name.equals("log_uniform");
    }

    /** The log density of a parameter that is measured in the given unit and lies above a bound. */
    public DoubleUnaryOperator logDensity(double unit, double lowerBound) {
        if (name.equals("variance_inv_gamma")) {
            return ofInverseGammaSquare(argument(0), argument(1) / (unit * unit), lowerBound);
        }
        boolean student = name.equals("student_t");
        double location = student ? argument(1) : 0;
        double scale = student ? argument(2) : 1;
        ContinuousDistribution standard = switch (name) {
            case "normal" -> NormalDistribution.of(argument(0), argument(1));
            case "student_t" -> TDistribution.of(argument(0));
            case "exponential" -> ExponentialDistribution.of(1 / argument(0));
            case "gamma" -> GammaDistribution.of(argument(0), 1 / argument(1));
            case "lognormal" -> LogNormalDistribution.of(argument(0), argument(1));
            default -> LogUniformDistribution.of(argument(0), argument(1));
        };
        double constant = Math.log(unit / scale / standard.survivalProbability((lowerBound * unit - location) / scale));
        return value -> constant + standard.logDensity((value * unit - location) / scale);
    }

    /** The log density of a parameter whose square is Inverse-Gamma. */
    private static DoubleUnaryOperator ofInverseGammaSquare(double shape, double scale, double lowerBound) {
        double mass = lowerBound > 0 ? RegularizedGamma.P.value(shape, scale / (lowerBound * lowerBound)) : 1;
        double constant = Math.log(2 / mass) + shape * Math.log(scale) - LogGamma.value(shape);
        return value -> constant - (2 * shape + 1) * Math.log(value) - scale / (value * value);
    }
}
