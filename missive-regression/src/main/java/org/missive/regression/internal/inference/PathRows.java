package org.missive.regression.internal.inference;

import java.util.function.IntPredicate;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.training.ResponseRows;

/** The rows that a {@link ThresholdPath} is fitted to, and those that it is scored on. */
interface PathRows {
    /** Whether a pass over the rows sends their messages. */
    enum Pass {
        SENDING,
        SCORING
    }

    /** The fitted rows' message, made about some local coefficients if it depends on them. */
    Fragment message(double[] near);

    /** Whether the message is the same everywhere. */
    boolean isSteady();

    /** Minus twice the log likelihood of the scored rows, at a state whose coefficients are a point mass. */
    double misfit(State state);

    /** All the rows, both fitted and scored, as the messages that they last sent. For Gaussian rows that is exact. */
    record Frozen(Fragment fitted, Fragment scored) implements PathRows {
        @Override
        public Fragment message(double[] near) {
            return fitted;
        }

        @Override
        public boolean isSteady() {
            return true;
        }

        @Override
        public double misfit(State state) {
            return -2 * scored.expectedLogFactor(state);
        }
    }

    /** Some of the independent rows of one response, each row sending the parabola of its log density. */
    record Independent(
            CoefficientNode coefficients,
            ResponseRows rows,
            Design design,
            Density density,
            IntPredicate fitted,
            IntPredicate scored)
            implements PathRows {
        /** These rows; or, if the parabolas are exact, their sums. */
        PathRows summed() {
            double[] origin = new double[design.pattern().columns()];
            return rows.response().isConjugate() ? new Frozen(message(origin), parabola(origin, scored)) : this;
        }

        @Override
        public Fragment message(double[] near) {
            return parabola(near, fitted);
        }

        @Override
        public boolean isSteady() {
            return false;
        }

        private Fragment parabola(double[] near, IntPredicate which) {
            Design.Sums sums = design.sum(Workers.SERIAL, 1, () -> visitor(near, which, Pass.SENDING));
            return new RowSummary(coefficients, sums.form(sums.totals()[0]));
        }

        @Override
        public double misfit(State state) {
            double[] local = state.get(coefficients).localMean();
            return -2 * design.scan(Workers.SERIAL, 1, () -> visitor(local, scored, Pass.SCORING))[0];
        }

        /** Totals the log likelihood. An outlier's negative precision is not sent, since descent needs a minimum. */
        private Design.Visitor visitor(double[] local, IntPredicate which, Pass pass) {
            Row row = new Row();
            return (tile, totals) -> {
                tile.predict(local);
                for (int r = 0; r < tile.count(); r++) {
                    row.set(0, 0, 0);
                    if (which.test(tile.firstRow() + r)) {
                        rows.responses().load(tile.firstRow() + r, row);
                        density.evaluate(row, tile.mean(r) + row.offset);
                        row.set(
                                row.value + (pass == Pass.SENDING ? 0 : density.constant(row)),
                                row.slope,
                                Math.max(row.precision, 0));
                        row.applyWeight();
                    }
                    totals[0] += row.value;
                    if (pass == Pass.SENDING) {
                        tile.send(r, row.precision, row.slope + row.precision * tile.mean(r));
                    }
                }
            };
        }
    }
}
