package org.missive.models.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AgentTest {
    @Property(tries = 300, seed = "1")
    void beliefsEqualEnumerationWithOrWithoutLoops(@ForAll long seed) {
        RandomWorld world = new RandomWorld(seed);
        Agent agent = new Agent(world.model, SearchOptions.defaults().withIterations(1));
        for (int step = 0; step < 3; step++) {
            Beliefs prior = agent.beliefs();
            Map<String, String> evidence = world.randomEvidence();
            double[][] weights = world.weights(prior.marginals(), evidence);
            double total = Arrays.stream(weights[0]).sum();
            if (total == 0) {
                assertThatThrownBy(() -> agent.observe(evidence)).isInstanceOf(ImpossibleObservationException.class);
                assertThat(agent.beliefs()).isSameAs(prior);
                continue;
            }
            evidence.forEach((name, value) -> agent.observe(Map.of(name, value)));
            Decision decision = agent.act();
            assertThat(decision.observations()).isEqualTo(evidence);
            assertThat(decision.surprise()).isCloseTo(-Math.log(total), within(1e-12));
            for (int state = 0; state < weights.length; state++) {
                assertThat(decision.beliefs().marginals()[state])
                        .containsExactly(scaled(weights[state]), within(1e-12));
            }
            List<Message> messages = world.model.states().stream()
                    .flatMap(state -> decision.messages(state.name()).stream())
                    .toList();
            assertThat(messages)
                    .hasSize(world.model.observations().stream()
                            .filter(seen -> evidence.containsKey(seen.name()))
                            .mapToInt(seen -> seen.parents().size())
                            .sum());
            for (Message message : messages) {
                double[] product = message.toState().keySet().stream()
                        .mapToDouble(value -> message.toState().get(value)
                                * message.toObservation().get(value))
                        .toArray();
                assertThat(scaled(product))
                        .containsExactly(numbers(decision.beliefs().of(message.state())), within(1e-12));
            }
            double[][] next =
                    world.predict(decision.beliefs().marginals(), RandomWorld.ACTIONS.indexOf(decision.action()));
            for (int state = 0; state < next.length; state++) {
                assertThat(agent.beliefs().marginals()[state]).containsExactly(next[state], within(1e-12));
            }
        }
    }

    /** The search as published, with an object for each node and sums over the joint state. */
    private static final class PlainNode {
        final double[][] beliefs;
        final List<PlainNode> children = new ArrayList<>();
        double total;
        int visits = 1;

        PlainNode(double[][] beliefs, double cost) {
            this.beliefs = beliefs;
            this.total = cost;
        }

        double iterate(RandomWorld world) {
            double cheapest;
            if (children.isEmpty()) {
                for (int action = 0; action < 3; action++) {
                    double[][] next = world.predict(beliefs, action);
                    children.add(new PlainNode(next, world.risk(next) + world.ambiguity(next)));
                }
                cheapest = children.stream()
                        .mapToDouble(child -> child.total)
                        .min()
                        .orElseThrow();
            } else {
                ToDoubleFunction<PlainNode> uct =
                        child -> -child.total / child.visits + 2.4 * Math.sqrt(Math.log(visits) / child.visits);
                cheapest = children.stream()
                        .reduce((a, b) -> uct.applyAsDouble(b) > uct.applyAsDouble(a) + 1e-12 ? b : a)
                        .orElseThrow()
                        .iterate(world);
            }
            total += cheapest;
            visits++;
            return cheapest;
        }
    }

    @Property(tries = 60, seed = "2")
    void theTreeIsThatOfAPlainSearchOverTheJointState(@ForAll long seed) {
        RandomWorld world = new RandomWorld(seed);
        PlainNode plain = new PlainNode(world.model.prior().marginals(), 0);
        IntStream.range(0, 20).forEach(i -> plain.iterate(world));
        Branch root = new Agent(world.model, SearchOptions.defaults().withIterations(20))
                .plan()
                .search();
        assertThat(root.visits()).isEqualTo(21);
        assertThat(compare(root, plain, world)).isEqualTo(1 + 20 * 3);
    }

    private static int compare(Branch branch, PlainNode plain, RandomWorld world) {
        assertThat(branch.visits()).isEqualTo(plain.visits);
        assertThat(branch.meanCost()).isCloseTo(plain.total / plain.visits, within(1e-10));
        assertThat(branch.children()).hasSameSizeAs(plain.children);
        if (!branch.actions().isEmpty()) {
            assertThat(branch.risk()).isCloseTo(world.risk(plain.beliefs), within(1e-10));
            assertThat(sum(branch.riskByPreference())).isCloseTo(branch.risk(), within(1e-10));
            assertThat(sum(branch.ambiguityByObservation())).isCloseTo(world.ambiguity(plain.beliefs), within(1e-10));
        }
        return 1
                + IntStream.range(0, plain.children.size())
                        .map(i -> compare(branch.children().get(i), plain.children.get(i), world))
                        .sum();
    }

    private static AgentModelBuilder coin() {
        return AgentModel.withActions("wait", "idle")
                .state("coin", List.of("heads", "tails"))
                .prior("coin", Chances.of(0.3, 0.7))
                .observation("left eye", List.of("heads", "tails"))
                .likelihood("left eye", List.of("coin"), given -> Chances.certain(given.value("coin")));
    }

    @Test
    void predictingWhatIsPreferredAndSeeingClearlyCostsNothingAndTiesGoFirst() {
        AgentModel model = coin().preference(List.of("left eye"), given -> given.is("left eye", "heads") ? 0.3 : 0.7)
                .build();
        Decision decision = new Agent(model, SearchOptions.defaults().withIterations(1)).plan();
        assertThat(decision.action()).isEqualTo("wait");
        assertThat(decision.search().children()).allSatisfy(child -> {
            assertThat(child.risk()).isCloseTo(0, within(1e-15));
            assertThat(child.ambiguity()).isZero();
        });
    }

    @Test
    void anImpossibleObservationNamesOnlyThoseThatClash() {
        AgentModelBuilder builder = coin();
        builder.observation("noise", 2).likelihood("noise", List.of(), given -> Chances.uniform());
        builder.observation("right eye", 2)
                .likelihood("right eye", List.of("coin"), given -> Chances.certain("" + given.index("coin")));
        Agent agent = new Agent(builder.build());
        assertThatThrownBy(() -> agent.observe(Map.of("left eye", "heads", "noise", "0", "right eye", "1")))
                .hasMessageStartingWith("left eye=heads with right eye=1 is impossible");
        assertThat(agent.observe(Map.of("right eye", "1")).mostLikely("coin")).isEqualTo("tails");
        assertThat(agent.observe(Map.of("right eye", "0")).probability("coin", "heads"))
                .isEqualTo(1);
    }

    @Test
    void sampledActionsFollowTheSoftmaxOfTheirCosts() {
        AgentModel model = coin().transition(
                        "coin",
                        List.of("action"),
                        given -> Chances.certain(given.is("action", "wait") ? "heads" : "tails"))
                .utilities(List.of("left eye"), given -> given.index("left eye"))
                .build();
        Agent agent =
                new Agent(model, SearchOptions.defaults().withIterations(1).withSampledActions(2, 7));
        long waits = IntStream.range(0, 4000)
                .filter(i -> agent.plan().action().equals("wait"))
                .count();
        assertThat(waits / 4000.0).isCloseTo(1 / (1 + Math.exp(2)), within(0.015));
    }

    @Test
    void aWorldOfAThousandFactorsIsPlannedAndLongRunsKeepTheirTotals() {
        AgentModelBuilder builder = AgentModel.withActions("off", "on");
        IntStream.range(0, 1000).forEach(i -> builder.state("s" + i, 3).observation("o" + i, 3));
        for (int i = 0; i < 1000; i++) {
            String state = "s" + i;
            String observation = "o" + i;
            builder.transition(
                            state,
                            List.of(state, "s" + (i + 1) % 1000, "action"),
                            given -> Chances.mostly("" + given.index("action"), 0.7))
                    .likelihood(observation, List.of(state), given -> Chances.mostly(given.value(state), 0.9))
                    .utilities(List.of(observation), given -> given.is(observation, "1") ? 1 : 0);
        }
        AgentModel model = builder.build();
        Agent agent = new Agent(model, SearchOptions.defaults().withIterations(10));
        IntStream.range(0, 100).forEach(step -> agent.act("off"));
        assertThat(model.jointStates().toString()).hasSize(478);
        assertThat(agent.beliefs().probability("s5", "0")).isCloseTo(0.7, within(1e-12));
        assertThat(agent.act().action()).isEqualTo("on");
    }

    @Test
    void aSearchStopsWhenInterrupted() {
        Agent agent = new Agent(coin().build());
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(agent::plan).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    private static double sum(List<Double> parts) {
        return parts.stream().mapToDouble(part -> part).sum();
    }

    private static double[] numbers(Map<String, Double> named) {
        return named.values().stream().mapToDouble(value -> value).toArray();
    }

    private static double[] scaled(double[] weights) {
        double total = Arrays.stream(weights).sum();
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }
}
