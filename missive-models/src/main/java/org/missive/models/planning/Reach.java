package org.missive.models.planning;

import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;

/** Refuses a preference of zero for an outcome that the agent may predict, since its risk would be infinite. */
final class Reach {
    private Reach() {}

    static void check(Slice slice, double[][] start) {
        double[][] seen = null;
        for (Preference preference : slice.preferences()) {
            for (int position = 0; position < preference.outcomes(); position++) {
                if (Double.isFinite(preference.logProbability(position))) {
                    continue;
                }
                seen = seen != null ? seen : observable(slice, start);
                Given outcome = preference.outcome(position);
                boolean possible = true;
                for (int member : preference.members()) {
                    possible &= seen[member][
                                    outcome.index(
                                            slice.observations().get(member).name())]
                            > 0;
                }
                if (possible) {
                    throw new BadInputException(
                            Preference.place(preference.observations()),
                            outcome + " can happen but has probability 0, so its risk is infinite; give it a small"
                                    + " probability, or use utilities");
                }
            }
        }
    }

    /** Weights that are positive for each value of an observation that some run of actions can lead to. */
    private static double[][] observable(Slice slice, double[][] start) {
        Forecaster forecaster = new Forecaster(slice);
        double[][] reached = slice.blankStates();
        double[][] next = slice.blankStates();
        for (boolean grew = mark(start, reached); grew; ) {
            Workers.checkInterrupted();
            grew = false;
            for (int action = 0; action < slice.actions().size(); action++) {
                forecaster.predict(reached, action, next);
                grew |= mark(next, reached);
            }
        }
        double[][] seen = slice.blankObservations();
        for (int observation = 0; observation < seen.length; observation++) {
            forecaster.expect(observation, reached, seen[observation]);
        }
        return seen;
    }

    private static boolean mark(double[][] marginals, double[][] reached) {
        boolean grew = false;
        for (int state = 0; state < reached.length; state++) {
            for (int value = 0; value < reached[state].length; value++) {
                if (marginals[state][value] > 0 && reached[state][value] == 0) {
                    reached[state][value] = 1;
                    grew = true;
                }
            }
        }
        return grew;
    }
}
