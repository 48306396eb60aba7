package org.missive.models.internal.solve;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Precisions;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Shares;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;
import org.missive.models.internal.factor.DiscreteNodes;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.unroll.Evaluation;
import org.missive.models.internal.unroll.ModelArray;

/** Joint draws from a solution. A node is drawn only when one of its entries is asked for. */
final class JointDraws implements Evaluation.Sampler {
    private final Solution solution;
    private final Randomness random;
    private final Evaluation evaluation;
    private final Map<Unknown<?, ?>, IntToDoubleFunction> drawn = new HashMap<>();
    private State state = new State();

    /** One cell of one array. */
    record Cell(ModelArray array, int index) {}

    private JointDraws(Solution solution) {
        this.solution = solution;
        this.random = new Randomness(solution.settings().rules().seed() ^ 0x5DEECE66DL);
        this.evaluation = Evaluation.drawing(solution.layout(), this);
    }

    /** For each cell, its values in some draws. The states are taken in turn, each as often as its weight says. */
    static double[][] of(Solution solution, List<Cell> cells, int count) {
        JointDraws drawing = new JointDraws(solution);
        double[][] values = new double[cells.size()][count];
        int[] shuffled = IntStream.range(0, count).toArray();
        double reached = solution.weights()[0];
        for (int draw = 0, index = 0; draw < count; draw++) {
            Workers.checkInterrupted();
            while (reached < (draw + 0.5) / count && index < solution.states().size() - 1) {
                reached += solution.weights()[++index];
            }
            int swap = draw + (int) (drawing.random.uniform() * (count - draw));
            int place = shuffled[swap];
            shuffled[swap] = shuffled[draw];
            drawing.state = solution.states().get(index);
            drawing.drawn.clear();
            drawing.evaluation.next();
            for (int i = 0; i < values.length; i++) {
                values[i][place] = drawing.evaluation.value(
                        cells.get(i).array(), cells.get(i).index());
            }
        }
        return values;
    }

    @Override
    public Randomness random() {
        return random;
    }

    @Override
    public double value(Latent latent, int entry) {
        CompiledGraph compiled = solution.compiled();
        if (latent.kind() == Latent.Kind.DISCRETE) {
            int choice = latent.choices().get(entry);
            DiscreteNodes discreteNodes = compiled.discreteNodes();
            DiscreteNode node = discreteNodes.nodes().get(discreteNodes.nodeOf(choice));
            return compiled.unrolled().choices().lowest(choice)
                    + drawn.computeIfAbsent(node, this::draw).applyAsDouble(discreteNodes.position(choice));
        }
        Unknown<?, ?> node = compiled.wiring().node(latent);
        return drawn.computeIfAbsent(node, this::draw)
                .applyAsDouble(node instanceof Field field ? field.first(latent) + entry : entry);
    }

    private IntToDoubleFunction draw(Unknown<?, ?> node) {
        if (node instanceof DiscreteNode discreteNode) {
            IntUnaryOperator picks = discreteNode.draw(state.get(discreteNode), random);
            return picks::applyAsInt;
        }
        if (node instanceof Scalars scalars) {
            return entry -> scalars.draw(state.get(scalars), entry, random);
        }
        double[] values = node instanceof Field field
                ? state.get(field).draw(random)
                : node instanceof Shares shares
                        ? shares.draw(state.get(shares), random)
                        : ((Precisions) node).draw(state.get((Precisions) node), random);
        return entry -> values[entry];
    }
}
