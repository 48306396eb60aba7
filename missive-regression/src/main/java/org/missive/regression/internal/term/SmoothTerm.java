package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.basis.Cyclic;
import org.missive.regression.internal.basis.ThinPlate;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * A function of one or more variables: one penalized curve or surface, one for each level of a factor, or one that
 * multiplies a number.
 *
 * @param function the function of the formula that made it
 * @param byScale what a numeric by variable is divided by
 */
public record SmoothTerm(
        String function,
        List<FrozenVariable> inputs,
        @Nullable FrozenVariable by,
        double byScale,
        int size,
        MixedModelForm form)
        implements PenalizedTerm {

    static SmoothTerm freeze(Expression.Call call, TermContext context) {
        Smoother smoother = Smoothers.of(call);
        TrainingRows rows = context.rows();
        List<FrozenVariable> inputs = call.arguments().stream()
                .map(argument -> FrozenVariable.numeric(argument, rows, call.text()))
                .toList();
        List<double[]> values =
                rows.points(inputs.stream().map(input -> input.parts().get(0)).toList(), call.text());
        Smoother.Functions functions = smoother.functions(new SmoothCall(call, values, context));
        Expression given = call.options().get("by");
        FrozenVariable by = given == null ? null : FrozenVariable.freeze(given, rows);
        if (by != null && by.parts().size() > 1) {
            throw new BadInputException(call.text(), "by has several columns; give one column or a factor");
        }
        double byScale = 1;
        List<double[]> free = new ArrayList<>();
        if (by != null && !by.isFactor()) {
            byScale = rows.moments(by.parts().get(0), by.label()).scale();
            if (!context.linear().contains(by.label())) {
                free.add(functions.constant());
            }
        }
        // Whatever else repeats a linear term is found and held at zero when the priors are resolved.
        boolean repeated = by == null
                && inputs.size() == 1
                && context.linear().contains(inputs.get(0).label());
        functions.free().stream().skip(repeated ? 1 : 0).forEach(free::add);
        MixedModelForm form = MixedModelForm.of(functions.basis(), free, functions.penalized(), functions.penalty());
        // A cyclic spline's first knot is also its last, and k counts both.
        int size = functions.basis() instanceof ThinPlate plate
                ? plate.knots().size()
                : (functions.basis() instanceof Cyclic ? 2 : 1)
                        + functions.free().size()
                        + functions.penalized().size();
        return new SmoothTerm(call.function(), inputs, by, byScale, size, form);
    }

    @Override
    public Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>();
        inputs.forEach(input -> columns.addAll(input.columns()));
        columns.addAll(by == null ? Set.of() : by.columns());
        return columns;
    }

    @Override
    public int curves() {
        return by != null && by.isFactor() ? by.size() : 1;
    }

    @Override
    public String name(int curve) {
        return function + "(" + String.join(",", variables()) + ")" + (by == null ? "" : ":" + by.name(curve));
    }

    @Override
    public List<String> variables() {
        return inputs.stream().map(FrozenVariable::label).toList();
    }

    @Override
    public double unit() {
        return 1 / byScale;
    }

    @Override
    public List<Strip> strips(Frame frame, int first) {
        List<Strip> plain = form.basis().strips(first, values(frame));
        if (by == null) {
            return plain;
        }
        int[] levels = by.isFactor() ? by.codes(frame) : null;
        double[] factors = by.isFactor() ? null : Moments.standardize(by.numbers(frame, 0), 0, byScale);
        return plain.stream()
                .<Strip>map(strip -> new ByStrip(strip, form.basis().size(), levels, factors))
                .toList();
    }

    @Override
    public IntPredicate outside(Frame frame) {
        List<double[]> values = values(frame);
        List<double[]> ranges = form.basis().ranges();
        return row -> {
            for (int v = 0; v < values.size(); v++) {
                double value = values.get(v)[row];
                if (!form.basis().isCyclic(v) && (value < ranges.get(v)[0] || value > ranges.get(v)[1])) {
                    return true;
                }
            }
            return false;
        };
    }

    private List<double[]> values(Frame frame) {
        List<double[]> values = new ArrayList<>(inputs.size());
        inputs.forEach(input -> values.add(input.numbers(frame, 0)));
        return values;
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "smooth")
                .put("function", function)
                .put("inputs", inputs.stream().map(VariableJson::write).toList())
                .put("by", by == null ? null : VariableJson.write(by))
                .put("byScale", byScale)
                .put("size", size)
                .put("form", form.json());
    }

    static SmoothTerm read(JsonObject json) {
        return new SmoothTerm(
                json.text("function"),
                json.objects("inputs", VariableJson::read),
                json.has("by") ? VariableJson.read(json.object("by")) : null,
                json.number("byScale"),
                json.index("size"),
                MixedModelForm.read(json.object("form")));
    }
}
