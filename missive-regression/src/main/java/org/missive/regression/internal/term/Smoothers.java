package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.basis.Wavelets;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.TermOptions;
import org.missive.regression.internal.penalty.NoPenalty;
import org.missive.regression.internal.penalty.Penalty;

/** The smoothers, by the names that formulas give them. */
final class Smoothers {
    private static final int MOST_VARIABLES = 5; // no basis of usable size fills more dimensions

    private Smoothers() {}

    /** The smoother that a call asks for, once its arguments are known to suit it. */
    static Smoother of(Expression.Call call) {
        return switch (call.function()) {
            case "te", "ti" -> {
                call.checked(2, 3, call.function() + "(x, y), with any of k, bs and by", "k", "bs", "by");
                yield TensorSmoother::functions;
            }
            case "w" -> {
                SparsePriors.check(call, "w(x), w(x, levels=7) or w(x, g)", 1, "levels", "range", "by");
                yield Smoothers::wavelets;
            }
            default -> spline(call);
        };
    }

    private static Smoother spline(Expression.Call call) {
        TermOptions options = new TermOptions(call);
        if (call.arguments().size() > 1) {
            return options.choice("bs", "tp", "ad", "fs", "re").equals("ad")
                    ? checked(call, 2, AdaptiveSmoother::surface, "m")
                    : checked(call, MOST_VARIABLES, ThinPlateSmoother::functions, "fx");
        }
        return switch (options.choice("bs", "os", "ps", "cr", "tr", "tp", "cc", "ad", "re")) {
            case "ps" -> checked(call, 1, SplineSmoothers::differenced, "fx", "degree", "order", "range");
            case "cr", "tp" -> checked(call, 1, SplineSmoothers::natural, "fx");
            case "tr" -> checked(call, 1, SplineSmoothers::truncated, "fx", "degree", "knots");
            case "cc" -> checked(call, 1, SplineSmoothers::cyclic, "fx", "range");
            case "ad" -> checked(call, 1, AdaptiveSmoother::curve, "m", "degree", "order", "range");
            default -> checked(call, 1, SplineSmoothers::oSullivan, "fx");
        };
    }

    private static Smoother checked(Expression.Call call, int mostVariables, Smoother smoother, String... own) {
        List<String> known = new ArrayList<>(List.of("k", "bs", "by"));
        known.addAll(List.of(own));
        String usage = (mostVariables > 1 ? "s(x, y)" : "s(x)") + ", with any of " + Words.list(known);
        call.checked(1, mostVariables, usage, known.toArray(String[]::new));
        return new TermOptions(call).truth("fx") ? given -> unpenalized(smoother.functions(given), given) : smoother;
    }

    private static Smoother.Functions unpenalized(Smoother.Functions functions, SmoothCall call) {
        List<double[]> all = new ArrayList<>(functions.free());
        all.addAll(functions.penalized());
        return call.centred(functions.basis(), functions.constant(), all, List.of())
                .under(new NoPenalty());
    }

    private static Smoother.Functions wavelets(SmoothCall call) {
        DistinctValues distinct = call.distinct(0);
        int resolved = Integer.numberOfTrailingZeros(Integer.highestOneBit(distinct.count()));
        int levels = call.options().whole("levels", Math.min(6, resolved), 1, 10);
        Wavelets basis = new Wavelets(call.range(distinct), levels);
        List<double[]> wavelets = basis.wavelets();
        Penalty penalty = SparsePriors.of(call.call(), call.context(), "laplace-zero", Math.sqrt(wavelets.size()));
        return new Smoother.Functions(basis, basis.constant(), List.of(), wavelets, penalty);
    }
}
