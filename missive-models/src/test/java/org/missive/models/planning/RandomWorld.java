package org.missive.models.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A small random model with its tables kept dense, and the agent's sums done over the joint state. */
final class RandomWorld {
    static final List<String> ACTIONS = List.of("a", "b", "c");

    final int[] sizes;
    final int[] outcomes;
    final AgentModel model;

    private final Random random;
    private final List<Dense> transitions = new ArrayList<>();
    private final List<Dense> likelihoods = new ArrayList<>();
    private final List<Dense> utilities = new ArrayList<>();

    /** Numbers keyed by the values of some variables. */
    private record Dense(List<String> given, Map<List<Integer>, double[]> columns) {
        double[] at(ToIntFunction<String> index) {
            return columns.get(given.stream().map(index::applyAsInt).toList());
        }

        double[] fill(Given heading, Supplier<double[]> fresh) {
            return columns.computeIfAbsent(given.stream().map(heading::index).toList(), key -> fresh.get());
        }
    }

    RandomWorld(long seed) {
        random = new Random(seed);
        sizes = random.ints(1 + random.nextInt(4), 1, 4).toArray();
        outcomes = random.ints(1 + random.nextInt(5), 2, 5).toArray();
        AgentModelBuilder builder = AgentModel.withActions(ACTIONS.toArray(String[]::new));
        IntStream.range(0, sizes.length).forEach(i -> builder.state("s" + i, sizes[i]));
        for (int i = 0; i < sizes.length; i++) {
            int size = sizes[i];
            Dense table = table(transitions, parents(random.nextBoolean()));
            builder.prior("s" + i, Chances.of(column(size)));
            builder.transition("s" + i, table.given, given -> Chances.of(table.fill(given, () -> column(size))));
        }
        List<String> ungrouped = new ArrayList<>();
        for (int i = 0; i < outcomes.length; i++) {
            int size = outcomes[i];
            Dense table = table(likelihoods, parents(false));
            builder.observation("o" + i, size);
            builder.likelihood("o" + i, table.given, given -> Chances.of(table.fill(given, () -> column(size))));
            ungrouped.add("o" + i);
        }
        Collections.shuffle(ungrouped, random);
        while (!ungrouped.isEmpty() && random.nextInt(5) > 0) {
            List<String> group = ungrouped.subList(0, 1 + random.nextInt(ungrouped.size()));
            Dense table = table(utilities, List.copyOf(group));
            builder.utilities(table.given, given -> table.fill(given, () -> new double[] {random.nextInt(3) - 1})[0]);
            group.clear();
        }
        model = builder.build();
    }

    Map<String, String> randomEvidence() {
        Map<String, String> evidence = new HashMap<>();
        for (int i = 0; i < outcomes.length; i++) {
            if (random.nextInt(4) > 0) {
                evidence.put("o" + i, "" + random.nextInt(outcomes[i]));
            }
        }
        return evidence;
    }

    /** P(state = value, evidence) for every state and value. */
    double[][] weights(double[][] prior, Map<String, String> evidence) {
        double[][] weights = Arrays.stream(sizes).mapToObj(double[]::new).toArray(double[][]::new);
        for (int[] joint : joints(sizes)) {
            double weight = product(prior, joint);
            for (Map.Entry<String, String> seen : evidence.entrySet()) {
                weight *= likelihoods.get(number(seen.getKey()))
                        .at(name -> joint[number(name)])[Integer.parseInt(seen.getValue())];
            }
            for (int i = 0; i < joint.length; i++) {
                weights[i][joint[i]] += weight;
            }
        }
        return weights;
    }

    double[][] predict(double[][] beliefs, int action) {
        return push(transitions, sizes, beliefs, action);
    }

    double risk(double[][] beliefs) {
        double[][] expected = push(likelihoods, outcomes, beliefs, 0);
        double risk = 0;
        for (Dense group : utilities) {
            double total = group.columns.values().stream()
                    .mapToDouble(u -> Math.exp(u[0]))
                    .sum();
            for (Map.Entry<List<Integer>, double[]> outcome : group.columns.entrySet()) {
                double chance = 1;
                for (int k = 0; k < group.given.size(); k++) {
                    chance *= expected[number(group.given.get(k))][
                            outcome.getKey().get(k)];
                }
                risk += chance > 0 ? chance * Math.log(chance * total / Math.exp(outcome.getValue()[0])) : 0;
            }
        }
        return risk;
    }

    double ambiguity(double[][] beliefs) {
        double ambiguity = 0;
        for (int[] joint : joints(sizes)) {
            for (Dense likelihood : likelihoods) {
                for (double chance : likelihood.at(name -> joint[number(name)])) {
                    ambiguity -= chance > 0 ? product(beliefs, joint) * chance * Math.log(chance) : 0;
                }
            }
        }
        return ambiguity;
    }

    private double[][] push(List<Dense> tables, int[] lengths, double[][] beliefs, int action) {
        double[][] next = Arrays.stream(lengths).mapToObj(double[]::new).toArray(double[][]::new);
        for (int[] joint : joints(sizes)) {
            for (int i = 0; i < next.length; i++) {
                double[] column = tables.get(i).at(name -> name.equals("action") ? action : joint[number(name)]);
                for (int value = 0; value < column.length; value++) {
                    next[i][value] += product(beliefs, joint) * column[value];
                }
            }
        }
        for (double[] marginal : next) {
            double total = Arrays.stream(marginal).sum();
            Arrays.setAll(marginal, value -> marginal[value] / total);
        }
        return next;
    }

    private static Dense table(List<Dense> tables, List<String> given) {
        tables.add(new Dense(given, new HashMap<>()));
        return tables.get(tables.size() - 1);
    }

    private List<String> parents(boolean acted) {
        List<String> names = new ArrayList<>(acted ? List.of("action") : List.of());
        random.ints(random.nextInt(4), 0, sizes.length).distinct().forEach(i -> names.add("s" + i));
        Collections.shuffle(names, random);
        return names;
    }

    /** Small whole weights, so that zeros and repeated values are common. */
    private double[] column(int size) {
        int[] weights = random.ints(size, 0, 4).toArray();
        weights[random.nextInt(size)]++;
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights).mapToDouble(weight -> weight / total).toArray();
    }

    private static int number(String name) {
        return Integer.parseInt(name.substring(1));
    }

    private static double product(double[][] marginals, int[] joint) {
        return IntStream.range(0, joint.length)
                .mapToDouble(i -> marginals[i][joint[i]])
                .reduce(1, (a, b) -> a * b);
    }

    private static List<int[]> joints(int[] lengths) {
        List<int[]> all = List.of(new int[0]);
        for (int length : lengths) {
            all = all.stream()
                    .flatMap(head -> IntStream.range(0, length)
                            .mapToObj(value -> IntStream.concat(Arrays.stream(head), IntStream.of(value))
                                    .toArray()))
                    .toList();
        }
        return all;
    }
}
