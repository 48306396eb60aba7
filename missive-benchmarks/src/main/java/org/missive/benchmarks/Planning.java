package org.missive.benchmarks;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.missive.models.internal.tasks.Sprites;
import org.missive.models.internal.tasks.Task;
import org.missive.models.planning.Agent;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.AgentModelBuilder;
import org.missive.models.planning.Chances;
import org.missive.models.planning.Environment;
import org.missive.models.planning.SearchOptions;

/** Times warm dSprites episodes beside the one-factor baseline, and a search as its world gains factors. */
public final class Planning {
    private static final int ROUNDS = 7;
    private static final int VALUES = 8;

    private Planning() {}

    public static void main(String[] arguments) {
        System.out.println("dSprites, 150 iterations: milliseconds an episode, median of " + ROUNDS + " rounds");
        System.out.println("granularity  joint states  factored  baseline  ratio");
        for (int granularity : new int[] {8, 4, 2, 1}) {
            Sprites factored = new Sprites(granularity, false);
            double[] times = sideBySide(List.of(
                    episodes(factored, SearchOptions.defaults(), 50),
                    episodes(
                            new Sprites(granularity, true),
                            SearchOptions.defaults().withSampledActions(100, 2),
                            2 * granularity)));
            System.out.printf(
                    Locale.ROOT,
                    "%11d  %,12d  %8.2f  %8.2f  %5.1f%n",
                    granularity,
                    factored.model().jointStates(),
                    times[0],
                    times[1],
                    times[1] / times[0]);
        }
        System.out.println(
                "\nA ring of factors with " + VALUES + " values each: one step of observing and 150 iterations");
        System.out.println("factors  milliseconds  per factor  ratio to the first");
        int[] counts = {4, 16, 64, 256, 1024};
        double[] times =
                sideBySide(Arrays.stream(counts).mapToObj(Planning::steps).toList());
        for (int i = 0; i < counts.length; i++) {
            double each = times[i] / counts[i];
            System.out.printf(
                    Locale.ROOT,
                    "%7d  %12.2f  %10.3f  %18.2f%n",
                    counts[i],
                    times[i],
                    each,
                    each * counts[0] / times[0]);
        }
    }

    /** Takes turns among timings, so that a drift in the machine's speed touches all alike. Two rounds warm up. */
    private static double[] sideBySide(List<DoubleSupplier> timings) {
        double[][] times = new double[timings.size()][ROUNDS];
        for (int round = -2; round < ROUNDS; round++) {
            for (int i = 0; i < times.length; i++) {
                times[i][Math.max(round, 0)] = timings.get(i).getAsDouble();
            }
        }
        return Arrays.stream(times)
                .mapToDouble(all -> Arrays.stream(all).sorted().toArray()[ROUNDS / 2])
                .toArray();
    }

    private static DoubleSupplier episodes(Task task, SearchOptions options, int count) {
        Agent agent = new Agent(task.model(), options);
        Environment world = task.environment(1);
        return () -> milliseconds(count, () -> agent.run(world, Task.MOST_STEPS));
    }

    /** Each factor moves by the action, unless its neighbour is at 0, and each is seen and wanted at its top value. */
    private static DoubleSupplier steps(int factors) {
        AgentModelBuilder builder = AgentModel.withActions("stay", "one", "two", "three");
        List<String> names = IntStream.range(0, factors).mapToObj(i -> "f" + i).toList();
        names.forEach(name -> builder.state(name, VALUES).observation(name, VALUES));
        Map<String, String> seen = new HashMap<>();
        for (int i = 0; i < factors; i++) {
            String name = names.get(i);
            String neighbour = names.get((i + 1) % factors);
            builder.transition(name, List.of(name, neighbour, AgentModel.ACTION), given -> {
                        int move = given.index(neighbour) == 0 ? 0 : given.index(AgentModel.ACTION);
                        return Chances.mostly(Integer.toString((given.index(name) + move) % VALUES), 0.9);
                    })
                    .likelihood(name, List.of(name), given -> Chances.mostly(given.value(name), 0.9))
                    .utilities(List.of(name), given -> given.index(name) / (double) factors);
            seen.put(name, Integer.toString(i % VALUES));
        }
        Agent agent = new Agent(builder.build());
        return () -> milliseconds(Math.max(1, 256 / factors), () -> {
            agent.observe(seen);
            agent.act();
        });
    }

    private static double milliseconds(int count, Runnable work) {
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
            work.run();
        }
        return (System.nanoTime() - start) / 1e6 / count;
    }
}
