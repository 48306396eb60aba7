package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.Family;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Part;

/** Gives each formula of a joint model its role and its family, and refuses what cannot be combined. */
final class Members {
    private Members() {}

    /** The columns whose missing values are inferred. */
    static Map<String, Equation.Mechanism> inferred(List<Equation> equations) {
        Map<String, Equation.Mechanism> inferred = new LinkedHashMap<>();
        equations.forEach(equation ->
                equation.inferred().forEach((column, mechanism) -> Equation.infer(inferred, column, mechanism)));
        return inferred;
    }

    /** The formulas as written, with one likelihood for all their responses or one for each. */
    static List<Member> of(
            Frame data, List<Equation> equations, List<Likelihood> likelihoods, @Nullable String weights) {
        Set<String> inferred = inferred(equations).keySet();
        List<Part.Role> roles = IntStream.range(0, equations.size())
                .mapToObj(k -> role(equations, k, inferred))
                .toList();
        int responses = Collections.frequency(roles, Part.Role.RESPONSE);
        if (likelihoods.size() != 1 && likelihoods.size() != responses) {
            throw new BadInputException(
                    "family",
                    "there are " + likelihoods.size() + " for " + Words.count(responses, "response")
                            + "; give one for all, or one for each formula other than sigma's and a missing predictor's");
        }
        List<String> available = new ArrayList<>(data.names());
        available.remove(weights);
        for (int k = 0; k < roles.size(); k++) {
            available.removeAll(
                    roles.get(k) == Part.Role.RESPONSE
                            ? equations.get(k).plain().response().columns()
                            : Set.of());
        }
        List<Member> members = new ArrayList<>();
        for (int k = 0, response = 0; k < roles.size(); k++) {
            Equation equation = equations.get(k);
            Part.Role role = roles.get(k);
            Likelihood likelihood = switch (role) {
                case RESPONSE -> likelihoods.get(response++ % likelihoods.size());
                // A noise level is positive and has a log link; its family is never evaluated.
                case NOISE -> Likelihood.of(Family.GAMMA, null);
                default ->
                    MissingPredictors.likelihood(
                            data,
                            equation.plain().response().columns().iterator().next());
            };
            Expression left = equation.plain().response();
            members.add(Member.of(
                    equation,
                    data,
                    available,
                    likelihood,
                    role,
                    left instanceof Expression.Name column ? column.name() : left.text()));
            if (role == Part.Role.NOISE) {
                pair(members, responses > 1);
            }
        }
        members.forEach(member -> check(member, members, inferred, weights));
        return members;
    }

    private static Part.Role role(List<Equation> equations, int index, Set<String> inferred) {
        if (index > 0 && equations.get(index).namesNoise()) {
            return Part.Role.NOISE;
        }
        boolean predictor = equations.get(index).plain().response() instanceof Expression.Name column
                && inferred.contains(column.name());
        if (predictor && index == 0) {
            throw new BadInputException(
                    equations.get(0).written().text(),
                    "it describes a missing predictor; put the response's formula first");
        }
        return predictor ? Part.Role.PREDICTOR : Part.Role.RESPONSE;
    }

    /** Ties the last member, a noise level, to the response before it, so that both use the same rows. */
    private static void pair(List<Member> members, boolean severalResponses) {
        int last = members.size() - 1;
        Member noise = members.get(last);
        Member mean = members.get(last - 1);
        String place = noise.equation().written().text();
        if (mean.role() != Part.Role.RESPONSE) {
            throw new BadInputException(
                    place, "a formula for sigma must come straight after its response's; move or remove it");
        }
        if (!mean.likelihood().isGaussian()) {
            throw new BadInputException(
                    place,
                    "only the gaussian family's noise level can have a formula, and " + mean.name() + " is "
                            + Spelling.of(mean.likelihood().family()) + "; remove one or the other");
        }
        if (noise.equation().serial() != null) {
            throw new BadInputException(
                    place,
                    "a noise level has no errors for ar() to correlate; move ar() to the formula of " + mean.name());
        }
        members.set(last - 1, mean.beside(noise, Part.Role.NOISY_RESPONSE, mean.name()));
        members.set(last, noise.beside(mean, Part.Role.NOISE, severalResponses ? "sigma_" + mean.name() : "sigma"));
    }

    private static void check(Member member, List<Member> members, Set<String> inferred, @Nullable String weights) {
        String place = member.equation().written().text();
        if (member.likelihood().isClassifier() && (members.size() > 1 || !inferred.isEmpty())) {
            throw new BadInputException(
                    place,
                    "the hinge loss is not a probability, so it cannot be weighed against other formulas or missing values; use the binomial family");
        }
        if (members.stream().filter(other -> other.name().equals(member.name())).count() > 1) {
            throw new BadInputException(place, member.name() + " has two formulas; join their terms in one");
        }
        if (member.hasWorkingCorrelation() && !member.likelihood().hasKnownVariance()) {
            throw new BadInputException(
                    place,
                    "the " + Spelling.of(member.likelihood().family())
                            + " family does not take ar(); use gaussian, poisson, binomial or a quasi family, or let a smooth of time or group effects carry the correlation");
        }
        if (member.reads(inferred) && member.equation().serial() != null) {
            throw new BadInputException(
                    place,
                    "mi() infers each row's values by itself, and ar() ties them to those of its neighbours; remove one of them, or let a smooth of time or group effects stand for ar()");
        }
        if (!inferred.isEmpty() && weights != null) {
            throw new BadInputException(
                    "weights",
                    "a weight does not say how much a row tells of its missing values; remove the weights or mi()");
        }
        for (Formula.Group group : member.terms().groups()) {
            if (group.grouping().stream().anyMatch(part -> !Collections.disjoint(part.columns(), inferred))) {
                throw new BadInputException(
                        group.text(), "a row's group cannot be inferred; remove mi() from the grouping column");
            }
        }
    }
}
