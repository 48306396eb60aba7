package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Node;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.GaussianField;
import org.missive.models.internal.belief.Precisions;
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Shares;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.term.Latent;

/** The nodes of a model's continuous variables, and which of all nodes need their steps checked. */
public final class Wiring {
    private final Map<Latent, Unknown<?, ?>> nodes = new LinkedHashMap<>();
    private final Set<Node<?, ?>> guarded = new HashSet<>();

    /** Puts all Gaussian variables in one node, but for those that must be apart: sides of a product, and those in branches. */
    Wiring(List<Latent> latents, Map<Latent, Set<Latent>> apart, Map<Latent, SampledField> sampled, Rules rules) {
        List<GaussianField> fields = new ArrayList<>();
        for (Latent latent : latents) {
            String name = latent.statement().name();
            boolean point = rules.points().contains(name);
            if (point && (latent.kind() == Latent.Kind.DISCRETE || sampled.containsKey(latent))) {
                throw new BadInputException(
                        latent.statement().place(),
                        name + " is summed or sampled over and can have no point estimate; choose another rule for it");
            }
            Unknown<?, ?> node = switch (latent.kind()) {
                case GAUSSIAN ->
                    sampled.containsKey(latent)
                            ? sampled.get(latent)
                            : join(latent, point, apart.getOrDefault(latent, Set.of()), fields);
                case SCALAR -> new Scalars(latent, point);
                case SIMPLEX -> new Shares(latent, point);
                case WISHART -> new Precisions(latent, point);
                case DISCRETE -> null;
            };
            if (node != null) {
                nodes.put(latent, node);
            }
        }
    }

    private GaussianField join(Latent latent, boolean point, Set<Latent> others, List<GaussianField> fields) {
        List<GaussianField> open = new ArrayList<>(latent.inBranch() ? List.of() : fields);
        others.forEach(other -> open.remove(nodes.get(other)));
        GaussianField field = open.isEmpty() ? new GaussianField() : open.get(0);
        if (open.isEmpty() && !latent.inBranch()) {
            fields.add(field);
        }
        field.add(latent, point);
        return field;
    }

    public Unknown<?, ?> node(Latent latent) {
        return Objects.requireNonNull(nodes.get(latent));
    }

    /** The nodes in the order of a sweep: the Gaussian ones, then the others, each as they were declared. */
    List<Unknown<?, ?>> inOrder() {
        return nodes.values().stream()
                .distinct()
                .sorted(Comparator.comparing(node -> !(node instanceof Field)))
                .toList();
    }

    /** Whether a node's full step may lower the bound. */
    public boolean isGuarded(Node<?, ?> node) {
        return guarded.contains(node);
    }

    void guardNode(Node<?, ?> node) {
        // Samples that are drawn afresh change the estimate of the bound, so there is nothing to check it against.
        if (!(node instanceof SampledField)) {
            guarded.add(node);
        }
    }

    <M extends Moment> M guard(M moment) {
        moment.nodes().forEach(this::guardNode);
        return moment;
    }
}
