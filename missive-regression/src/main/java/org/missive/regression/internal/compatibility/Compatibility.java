package org.missive.regression.internal.compatibility;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.prior.AdaptivePenalty;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.prior.ThresholdPenalty;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Method;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;

/**
 * What a model can be fitted by and used for. Its fragments declare their {@link Traits}, and each method and command
 * names the {@link Capability} that it needs.
 *
 * @param rows the traits of the model's rows
 * @param priors those of its priors that are not normal
 */
public record Compatibility(List<Traits> rows, List<Traits> priors) {
    private static final Traits SEVERAL_RESPONSES = Traits.of("several responses")
            .without(
                    "a criterion of prediction judges one response, and the deviances of several have no common scale",
                    Capability.PREDICTION_CRITERION);

    /** The columns of the table in the docs. */
    private static final List<Map.Entry<String, Capability>> USES = List.of(
            Map.entry("vmp", Capability.EVIDENCE_BOUND),
            Map.entry("ep", Capability.MOMENT_MATCHING),
            Map.entry("reml", Capability.RESTRICTED_LIKELIHOOD),
            Map.entry("ml", Capability.LIKELIHOOD),
            Map.entry("criteria", Capability.PREDICTION_CRITERION),
            Map.entry("gibbs", Capability.CONDITIONAL_DRAWS),
            Map.entry("sivi, simfvi", Capability.MIXTURE_BOUND),
            Map.entry("factorization", Capability.INDEPENDENT_TERMS),
            Map.entry("compare", Capability.POINTWISE_SCORES),
            Map.entry("update, stream, Spark", Capability.ADDITIVE),
            Map.entry("check", Capability.EXACT_DENSITY));

    /** Takes a model with its nodes, and the columns whose missing values it infers. */
    public static Compatibility of(RegressionModel model, Nodes nodes, Collection<?> inferred) {
        List<Traits> rows = new ArrayList<>();
        rows.addAll(inferred.isEmpty() ? List.of() : List.of(IncompleteRows.TRAITS));
        model.responses().forEach(response -> rows.add(RowKind.of(response).traits()));
        rows.addAll(model.responses().size() > 1 ? List.of(SEVERAL_RESPONSES) : List.of());
        return new Compatibility(
                rows, nodes.priorSites().stream().map(PriorSites::traits).toList());
    }

    /** What a method needs. The default one fits every model. */
    private static @Nullable Capability needs(Method method) {
        return switch (method) {
            case AUTO -> null;
            case VMP -> Capability.EVIDENCE_BOUND;
            case EP -> Capability.MOMENT_MATCHING;
            case REML -> Capability.RESTRICTED_LIKELIHOOD;
            case ML -> Capability.LIKELIHOOD;
            case GCV, AIC, AICC, CP, CV -> Capability.PREDICTION_CRITERION;
            case GIBBS -> Capability.CONDITIONAL_DRAWS;
            case SIVI, SIMFVI -> Capability.MIXTURE_BOUND;
        };
    }

    /** Whether the rows have a capability, whatever the priors. */
    public boolean rowsHave(Capability capability) {
        return rows.stream().allMatch(traits -> traits.has(capability));
    }

    /** Why the model lacks a capability; empty if it has it. */
    public Optional<String> obstacle(@Nullable Capability capability) {
        return capability == null
                ? Optional.empty()
                : Stream.concat(rows.stream(), priors.stream())
                        .flatMap(traits -> Stream.ofNullable(traits.lacks().get(capability)))
                        .findFirst();
    }

    /** Refuses a method that cannot fit the model, and names those that can. */
    public void require(Method method) {
        if (obstacle(needs(method)).isEmpty()) {
            return;
        }
        List<Method> possible = Arrays.stream(Method.values())
                .filter(other -> obstacle(needs(other)).isEmpty())
                .toList();
        require(
                needs(method),
                "method " + Spelling.of(method),
                "the methods for this model are " + Spelling.list(possible));
    }

    /** Refuses whatever needs a capability that the model lacks. */
    public void require(@Nullable Capability capability, String place, String remedy) {
        obstacle(capability).ifPresent(reason -> {
            throw new BadInputException(place, reason + "; " + remedy);
        });
    }

    /** Every kind of fragment against every use, in Markdown. */
    public static String table() {
        StringBuilder table = new StringBuilder("| a model with |");
        USES.forEach(use -> table.append(' ').append(use.getKey()).append(" |"));
        table.append("\n|").append("---|".repeat(USES.size() + 1));
        Stream<Traits> others = Stream.of(
                IncompleteRows.TRAITS,
                SEVERAL_RESPONSES,
                PriorSites.SHRINKAGE,
                AdaptivePenalty.TRAITS,
                ThresholdPenalty.TRAITS);
        Stream.concat(Arrays.stream(RowKind.values()).map(RowKind::traits), others)
                .forEach(traits -> {
                    table.append("\n| ").append(traits.name()).append(" |");
                    USES.forEach(use -> table.append(traits.has(use.getValue()) ? " yes |" : " no |"));
                });
        return table.append('\n').toString();
    }
}
