package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.List;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.penalty.Penalized;

/** What a summary says of one penalized curve or surface, or of all the groups' curves of one term. */
public record FittedTerm(String name, double edf, int size) {

    public static List<FittedTerm> of(Fitted fitted) {
        List<FittedTerm> terms = new ArrayList<>();
        for (Nodes.Curve curve : fitted.nodes().curves()) {
            int size = curve.term().linearTerms().isEmpty()
                    ? curve.term().size()
                    : curve.penalty().indices().length;
            terms.add(new FittedTerm(curve.name(), edf(fitted, curve), size));
        }
        for (Nodes.GroupCurves curves : fitted.nodes().groupCurves()) {
            terms.add(new FittedTerm(
                    curves.name(),
                    edf(fitted, curves.penalty()),
                    curves.penalty().indices().length));
        }
        return terms;
    }

    static double edf(Fitted fitted, Nodes.Curve curve) {
        double edf = edf(fitted, curve.penalty());
        for (int k = 0; k < curve.term().form().free().size(); k++) {
            edf += fitted.priors().aliased().contains(curve.place().model() + k) ? 0 : 1;
        }
        return edf;
    }

    private static double edf(Fitted fitted, Penalized penalty) {
        double edf = 0;
        for (Component component : fitted.posterior().solved()) {
            edf += component.weight() * penalty.prior().effectiveDegrees(component.beliefs());
        }
        return edf;
    }
}
