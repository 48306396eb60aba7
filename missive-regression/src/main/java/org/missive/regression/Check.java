package org.missive.regression;

import java.util.List;
import org.missive.core.Marginal;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.check.CheckSummary;
import org.missive.regression.internal.check.Checker;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;

/** A test of a fit against the exact posterior of its model. It is immutable. */
public final class Check {
    /** How far a quantity's fitted posterior can be relied on, allowing for the test's own Monte Carlo error. */
    public enum Verdict {
        /** Its median is within 0.2 standard deviations of the exact one, and its interval's width within 15%. */
        TRUSTED,
        /** It is further off, but within 0.5 standard deviations and about 40%. */
        ROUGH,
        /** It is further off still. */
        WRONG,
        /** No fault was found, but there were too few effective draws to rule one out. */
        UNDECIDED
    }

    /** What was found for one parameter, or for the worst of several points on one curve. */
    public interface Finding {
        /** Returns the name of the parameter or curve. */
        String name();

        /** Returns the verdict. */
        Verdict verdict();

        /** Returns the exact posterior, as far as the draws tell it. */
        Marginal exact();

        /** Returns the fit's median less the exact one, in exact standard deviations. */
        double shift();

        /** Returns the width of the fit's central 80% interval over that of the exact one. */
        double width();

        /** Returns the exact probability of the fit's 95% interval. */
        double coverage();
    }

    private final CheckSummary summary;

    private Check(CheckSummary summary) {
        this.summary = summary;
    }

    /** Tests a fit on the data that it was fitted to, with seed 1. It takes seconds, or minutes for large data. */
    public static Check of(Fit fit, Table data) {
        return of(fit, data, 1);
    }

    /** Tests a fit on the data that it was fitted to. */
    public static Check of(Fit fit, Table data, long seed) {
        Fitted fitted = FittedModel.of(fit).fitted();
        Checker.Result result = Checker.run(fitted, Frame.of(data), seed, Workers.allCores());
        return new Check(new CheckSummary(result, fit.method(), fitted.compatibility()));
    }

    /** Returns a finding for each parameter, then for each curve. */
    public List<Finding> findings() {
        return List.copyOf(summary.result().discrepancies());
    }

    /** Returns whether every finding is {@link Verdict#TRUSTED}. */
    public boolean trusted() {
        return findings().stream().allMatch(finding -> finding.verdict() == Verdict.TRUSTED);
    }

    /** Returns what the command line prints. */
    public String summary() {
        return summary.text();
    }

    /** Returns the findings as one JSON object. */
    public String toJson() {
        return summary.json(trusted());
    }
}
