package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Site;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.rule.RowRule;
import org.missive.models.internal.belief.DiscreteClusterNode;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.GaussianField;
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Tallied;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;
import org.missive.models.internal.unroll.Definition;
import org.missive.models.internal.unroll.GaussianMixtureRows;
import org.missive.models.internal.unroll.Piece;
import org.missive.models.internal.unroll.Unrolled;

/** Makes the nodes and fragments of an unrolled model. */
final class GraphCompiler {
    private final Unrolled unrolled;
    private final Rules rules;
    private final List<List<SortedLogDensity>> reductions = new ArrayList<>();
    private final Map<Latent, Set<Latent>> apart = new HashMap<>();
    private final Clusters clusters;
    private final Wiring wiring;
    private final List<Fragment> fragments = new ArrayList<>();
    private final List<String> places = new ArrayList<>();
    private final List<Site<?>> sites = new ArrayList<>();
    private final Set<String> unusedRules;
    private final Set<String> notBound = new LinkedHashSet<>();
    private double work;

    GraphCompiler(Unrolled unrolled, Rules rules) {
        this.unrolled = unrolled;
        this.rules = rules;
        this.unusedRules = new TreeSet<>(rules.sited().keySet());
        Map<Latent, SampledField> sampled = new HashMap<>();
        boolean[] kept = new boolean[unrolled.factors().size()];
        for (Unrolled.Factor factor : unrolled.factors()) {
            Definition definition = factor.definition();
            kept[reductions.size()] = keeps(definition);
            boolean samples = definition.statement().relation() instanceof Relation.Sampled;
            reductions.add(
                    samples
                            ? List.of()
                            : factor.pieces().stream()
                                    .map(piece -> SortedLogDensity.of(definition, piece))
                                    .toList());
            if (samples) {
                sample(factor, sampled);
            }
        }
        reductions.forEach(some -> some.forEach(reduction -> reduction.separations(this::separate)));
        for (GaussianMixtureRows mixture : unrolled.mixtureRows()) {
            mixture.scores().stream()
                    .limit(1)
                    .forEach(score -> mixture.shared().stream()
                            .flatMap(tree -> tree.leaves().stream())
                            .forEach(leaf -> separate(leaf.latent(), ((Tree.Leaf) score).latent())));
        }
        this.wiring = new Wiring(unrolled.latents(), apart, sampled, rules);
        this.clusters = new Clusters(
                unrolled.choices(),
                unrolled.factors().stream().map(Unrolled.Factor::scopes).toList(),
                kept);
    }

    private boolean keeps(Definition definition) {
        return !rules.factorized().test(definition.statement().name());
    }

    private void separate(Latent one, Latent other) {
        apart.computeIfAbsent(one, key -> new HashSet<>()).add(other);
        apart.computeIfAbsent(other, key -> new HashSet<>()).add(one);
    }

    private void sample(Unrolled.Factor factor, Map<Latent, SampledField> sampled) {
        Statement statement = factor.definition().statement();
        Piece piece = factor.pieces().get(0);
        List<Tree.Leaf> leaves = piece.roots().stream()
                .filter(Tree.Leaf.class::isInstance)
                .map(Tree.Leaf.class::cast)
                .toList();
        Set<Latent> read = leaves.stream().map(Tree.Leaf::latent).collect(Collectors.toSet());
        if (factor.pieces().size() > 1
                || piece.gated()
                || leaves.size() < piece.roots().size()
                || read.size() > 1
                || read.stream()
                        .anyMatch(latent -> latent.kind() != Latent.Kind.GAUSSIAN
                                || latent.inBranch()
                                || sampled.containsKey(latent))) {
            throw new BadInputException(
                    statement.place(),
                    "the sampled vector must be one unobserved Gaussian variable, in no branch and with no other sampled likelihood");
        }
        sampled.put(
                leaves.get(0).latent(),
                new SampledField(statement, leaves, piece.rows(), rules.seed(), rules.workers()));
        notBound.add("importance sampling");
    }

    CompiledGraph assemble() {
        clusters.build(this::place, rules.loopy(), rules.workers());
        DiscreteNodes discreteNodes = clusters.discreteNodes();
        IntStream.range(0, reductions.size()).forEach(this::addStatement);
        unrolled.mixtureRows().forEach(this::addMixture);
        unrolled.latents().stream()
                .filter(Latent::inBranch)
                .forEach(latent -> add(new Branches(latent, wiring.node(latent), discreteNodes), latent.statement()));
        if (!unusedRules.isEmpty()) {
            throw new BadInputException(
                    "the rule for " + unusedRules.iterator().next(),
                    "EP and Laplace are for a non-conjugate factor that reads one linear function of Gaussian variables and no other unknown; leave this one to the default rule");
        }
        List<Unknown<?, ?>> order = new ArrayList<>(wiring.inOrder());
        order.addAll(discreteNodes.nodes());
        for (Unknown<?, ?> node : order) {
            finish(node);
        }
        // A node that no message reaches, such as a uniform one, still has its entropy in the bound.
        fragments.add(new Presence(MessageTarget.edges(order.stream(), (state, recipient) -> {})));
        if (!rules.points().isEmpty()) {
            notBound.add("point estimates");
        }
        return new CompiledGraph(
                unrolled,
                new FactorGraph(fragments, List.of()),
                places,
                wiring,
                discreteNodes,
                order,
                sites,
                notBound,
                work,
                !apart.isEmpty());
    }

    private void add(Fragment fragment, Statement statement) {
        fragments.add(fragment);
        places.add(statement.place());
    }

    private record Presence(List<Edge<?>> edges) implements Fragment {
        @Override
        public double expectedLogFactor(State state) {
            return 0;
        }
    }

    private void finish(Unknown<?, ?> node) {
        if (node instanceof Field field) {
            field.seal();
            work += field instanceof GaussianField gaussian ? 10.0 * gaussian.footprint() : 0;
        } else if ((node instanceof Scalars scalars && scalars.approximate())
                || (node instanceof DiscreteClusterNode cluster && cluster.hasLoose())) {
            wiring.guardNode(node);
        }
        if (node instanceof DiscreteClusterNode cluster && !cluster.exact()) {
            notBound.add("loopy propagation");
        }
        work += node instanceof Tallied<?> tallied ? 5.0 * tallied.statistics() : 0;
    }

    private String place(int choice) {
        Latent owner = unrolled.choices().owner(choice);
        return unrolled.layout()
                .definitions()
                .get(owner.id())
                .place(owner.offsets().get(owner.choices().indexOf(choice)));
    }

    /** Known tables are a fragment of their own, since their zeros must not spoil the check of a continuous node's step. */
    private void addStatement(int index) {
        Unrolled.Factor factor = unrolled.factors().get(index);
        Gate gate = factor.scopes().rows() > 0 ? clusters.gate(index) : null;
        List<Rows.Part> plain = new ArrayList<>();
        List<Rows.Part> gated = new ArrayList<>();
        List<Rows.Part> tables = new ArrayList<>();
        boolean floored = false;
        for (SortedLogDensity reduction : reductions.get(index)) {
            Piece piece = reduction.piece();
            MomentCompiler moments = new MomentCompiler(wiring, piece.count(), keeps(factor.definition()));
            if (!Columns.is(reduction.known(), 0)) {
                (piece.gated() ? tables : plain)
                        .add(new Rows.Part(
                                moments.sum(List.of(new Monomial(reduction.known(), List.of()))),
                                piece.count(),
                                piece.cases()));
            }
            for (Moment term : terms(factor.definition(), reduction, moments)) {
                (piece.gated() ? gated : plain).add(new Rows.Part(term, piece.count(), piece.cases()));
            }
            work += moments.work();
            List<Latent> read = piece.roots().stream()
                    .flatMap(root -> root.leaves().stream())
                    .distinct()
                    .map(Tree.Leaf::latent)
                    .toList();
            floored |= read.stream().anyMatch(Latent::inBranch);
            // Entries of one plate that share a child are updated together, which is not coordinate ascent.
            Set<Latent> seen = new HashSet<>();
            read.stream()
                    .filter(latent -> latent.kind() == Latent.Kind.SCALAR && !seen.add(latent))
                    .forEach(latent -> wiring.guardNode(wiring.node(latent)));
        }
        reductions.set(index, List.of());
        Stream.of(
                        new Rows(plain, null, /* floored= */ false),
                        new Rows(gated, gate, floored),
                        new Rows(tables, gate, /* floored= */ false))
                .filter(rows -> !rows.parts().isEmpty())
                .forEach(rows -> add(rows, factor.definition().statement()));
    }

    private List<Moment> terms(Definition definition, SortedLogDensity reduction, MomentCompiler moments) {
        int count = reduction.piece().count();
        String name = definition.statement().name();
        RowRule rule = reduction.piece().gated() || reduction.matchesMoments()
                ? null
                : rules.sited().get(name);
        List<Moment> terms = new ArrayList<>();
        if (!reduction.exact().isEmpty()) {
            terms.add(moments.sum(reduction.exact()));
        }
        if (reduction.matchesMoments()) {
            notBound.add("a Gaussian approximation to a product of unknowns");
        }
        SortedLogDensity.Link link = reduction.link();
        SortedLogDensity.Rest rest = reduction.rest();
        if (link == null
                && rest != null
                && rule != null
                && rest.predictors().size() == 1
                && rest.scalars().isEmpty()) {
            link = new SortedLogDensity.Link(
                    new TreeDensity(rest.logFactor()),
                    rest.predictors().get(0),
                    IntStream.range(0, count).asDoubleStream().toArray(),
                    Columns.of(1));
        } else if (rest != null) {
            terms.add(quadrature(rest, count, moments));
        }
        if (link != null) {
            LinkRows rows = new LinkRows(
                    moments.form(link.predictor()),
                    link.density(),
                    link.responses(),
                    link.trials(),
                    count,
                    rule == null ? new GaussianVariational() : rule);
            terms.add(wiring.guard(rows));
            work += 40.0 * count;
            if (rule != null) {
                sites.add(rows);
                unusedRules.remove(name);
                notBound.add("EP or Laplace sites");
            }
        }
        if (definition.statement().relation() instanceof Relation.Custom custom) {
            List<Moment> inputs =
                    reduction.customInputs().stream().<Moment>map(moments::sum).toList();
            terms.add(wiring.guard(new CustomMoment(custom, inputs, count, Moment.nodesOf(inputs))));
        }
        return terms;
    }

    private Moment quadrature(SortedLogDensity.Rest rest, int count, MomentCompiler moments) {
        List<PolynomialProduct> products = new ArrayList<>();
        for (int i = 0; i < rest.predictors().size(); i++) {
            for (int j = 0; j <= i; j++) {
                products.add(moments.product(
                        rest.predictors().get(i), rest.predictors().get(j)));
            }
        }
        List<Quadrature.Scalar> scalars = rest.scalars().stream()
                .map(leaf -> new Quadrature.Scalar(
                        (Scalars) wiring.node(leaf.latent()), leaf, new CasesByEntry(leaf, count)))
                .toList();
        scalars.forEach(scalar -> scalar.node().needGrids());
        Quadrature quadrature =
                new Quadrature(rest.logFactor(), rest.predictors().size(), products, scalars, count);
        work += 10 * quadrature.work();
        return wiring.guard(quadrature);
    }

    private void addMixture(GaussianMixtureRows mixture) {
        boolean kept = keeps(mixture.definition());
        GaussianMixtureFragment rows = new GaussianMixtureFragment(mixture, clusters.discreteNodes(), rules.workers());
        MomentCompiler shared =
                new MomentCompiler(wiring, mixture.components() * (mixture.full() ? 1 : mixture.columns()), kept);
        Fragment fragment = mixture.full()
                ? new VectorRows(mixture, rows, shared)
                : new TableRows(
                        mixture,
                        rows,
                        shared,
                        new Scores(
                                mixture.scores(),
                                new MomentCompiler(wiring, mixture.rows() * mixture.components(), kept)));
        add(fragment, mixture.definition().statement());
        boolean still = mixture.selectors().length == 0 && mixture.scores().isEmpty();
        work += shared.work()
                + (still
                        ? 0
                        : 2.0
                                * mixture.data().length
                                * mixture.components()
                                * (1 + mixture.scores().size()));
    }
}
