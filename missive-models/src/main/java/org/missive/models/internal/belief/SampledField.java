package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.program.Statement;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Simulation;
import org.missive.models.internal.term.Tree;

/** The importance-sampling node: each vector of a variable is a set of {@link Particles}, independent of the others. */
public final class SampledField implements Field {
    private static final int FEWEST_EFFECTIVE = 10; // points; with fewer, a belief rests on single ones

    private final Latent latent;
    private final Statement statement;
    private final Relation.Sampled sampled;
    private final int order;
    private final int[] rows;

    /** For each entry, its vector's number times the order, plus its place in that vector. */
    private final int[] places;

    private final double[][] scores;
    private final Workers workers;

    /** Takes the leaves that make up the vectors, and the row of the user's likelihood for each vector. */
    public SampledField(Statement statement, List<Tree.Leaf> leaves, int[] rows, long seed, Workers workers) {
        this.latent = leaves.get(0).latent();
        this.statement = statement;
        this.sampled = (Relation.Sampled) statement.relation();
        this.order = leaves.size();
        this.rows = rows;
        this.places = new int[latent.size()];
        this.scores = QuasiNormal.points(sampled.samples(), order, new Randomness(seed));
        this.workers = workers;
        Arrays.fill(places, -1);
        for (int place = 0; place < rows.length * order; place++) {
            places[leaves.get(place % order).entry(place / order)] = place;
        }
        if (places.length != rows.length * order || Arrays.stream(places).anyMatch(place -> place < 0)) {
            throw new BadInputException(
                    statement.place(),
                    "each cell of " + latent.statement().name() + " must be in exactly one of the sampled vectors");
        }
    }

    @Override
    public int first(Latent variable) {
        return 0;
    }

    @Override
    public void tie(int[] one, int[] other, boolean kept) {
        for (int row = 0; row < Math.max(one.length, other.length); row++) {
            if (places[Columns.at(one, row)] / order != places[Columns.at(other, row)] / order) {
                throw new BadInputException(
                        statement.place(),
                        "a factor reads two of the sampled vectors at once; relate them through a common parent instead");
            }
        }
    }

    @Override
    public void seal() {}

    @Override
    public Quadratics emptyInbox() {
        return new Messages(new double[places.length], new double[rows.length][order * order], places);
    }

    @Override
    public Moments start(Start start) {
        double[] means = new double[places.length];
        Arrays.setAll(means, entry -> Double.isNaN(start.value(latent, entry)) ? 0 : start.value(latent, entry));
        return new Clouds(means, List.of(), places, order);
    }

    @Override
    public Moments step(Quadratics inbox, Moments earlier, double length) {
        Messages messages = (Messages) inbox;
        List<Particles> before = ((Clouds) earlier).clouds();
        double[] shifts = new double[places.length];
        Columns.scatter(shifts, places, messages.linear(), places.length);
        List<Particles> clouds = workers.map(
                rows.length,
                vector -> Particles.update(
                        before.isEmpty() ? null : before.get(vector),
                        new Particles.Message(
                                Arrays.copyOfRange(shifts, vector * order, (vector + 1) * order),
                                messages.precisions()[vector]),
                        point -> sampled.logLikelihood().at(rows[vector], point),
                        scores));
        return new Clouds(
                Arrays.stream(places)
                        .mapToDouble(place -> clouds.get(place / order).mean()[place % order])
                        .toArray(),
                clouds,
                places,
                order);
    }

    /** The number of vectors whose weights rest on fewer than ten samples. */
    public long thin(Moments belief) {
        return ((Clouds) belief)
                .clouds().stream()
                        .filter(cloud -> cloud.effectiveShare() * scores.length < FEWEST_EFFECTIVE)
                        .count();
    }

    private record Messages(double[] linear, double[][] precisions, int[] places) implements Quadratics {
        @Override
        public void addProduct(int one, int other, double coefficient) {
            int order = places.length / precisions.length;
            precisions[places[one] / order][places[one] % order * order + places[other] % order] -= coefficient;
            precisions[places[one] / order][places[other] % order * order + places[one] % order] -= coefficient;
        }

        @Override
        public void rescale(double[] byEntry) {
            throw new IllegalStateException("a sampled variable lives in no branch");
        }
    }

    /** Before the first update there are no samples, only means. */
    private record Clouds(double[] means, List<Particles> clouds, int[] places, int order) implements Moments {
        @Override
        public double covariance(int one, int other) {
            return clouds.isEmpty() || places[one] / order != places[other] / order
                    ? 0
                    : clouds.get(places[one] / order).covariance()[places[one] % order * order + places[other] % order];
        }

        @Override
        public double entropy() {
            return clouds.stream().mapToDouble(Particles::entropy).sum();
        }

        @Override
        public double[] entropies() {
            return Arrays.stream(places)
                    .mapToDouble(place -> clouds.get(place / order).entropy() / order)
                    .toArray();
        }

        @Override
        public double[] draw(Randomness random) {
            List<double[]> picked = clouds.stream()
                    .map(cloud ->
                            cloud.samples()[Simulation.category(cloud.weights(), 0, cloud.weights().length, random)])
                    .toList();
            return Arrays.stream(places)
                    .mapToDouble(place -> picked.get(place / order)[place % order])
                    .toArray();
        }
    }
}
