package org.missive.models.internal.tracking;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.volatility.AutoregressiveSteps;
import org.missive.models.internal.volatility.Parameter;

/** Where the smoother starts: near the data, with variances that the data's changes suggest. */
final class FirstGuess {
    /** How the regimes start. */
    enum Regimes {
        EVEN,
        BY_RANK
    }

    private static final int WINDOW = 20; // steps: enough for a rough local variance

    /** The first lag's coefficient in a volatility layer, which the data cannot show before the layer has moved. */
    private static final double PERSISTENCE = 0.95;

    private final Scheme scheme;
    private final Hierarchy hierarchy;
    private final double[] path;

    /** The log mean squared change in each window, sorted. Windows that hardly move are left out. */
    private final double[] logs;

    FirstGuess(Scheme scheme, Hierarchy hierarchy) {
        this.scheme = scheme;
        this.hierarchy = hierarchy;
        path = scheme.learns()
                ? filledIn(hierarchy.values.initial(), hierarchy.chains.get(0).size())
                : new double[0];
        logs = localLogVariances(path, 2 * Math.log(scheme.scale().step()));
    }

    /** Regimes that start alike stay alike, so they are spread over the local variances: by rank, or evenly. */
    State state(Regimes regimes) {
        State state = new State();
        for (int layer = 0; layer < hierarchy.steps.size(); layer++) {
            List<Parameter> offsets = hierarchy.steps.get(layer).nodes().offsets();
            int count = offsets.size();
            for (int k = 0; k < count && count > 1; k++) {
                double place = (k + 0.5) / count;
                double low = logs[logs.length / 20];
                double even = low + k * (logs[logs.length - 1 - logs.length / 20] - low) / (count - 1);
                double value = layer == 0 && hierarchy.noise != null
                        ? 0.1 * place + (regimes == Regimes.EVEN ? even : logs[(int) (place * logs.length)])
                        : offsets.get(k).prior().mean() + (regimes == Regimes.EVEN ? 8 : 4) * (place - 0.5);
                state.set(offsets.get(k), offsets.get(k).near(value));
            }
        }
        if (hierarchy.noise != null) {
            Parameter noise = hierarchy.noise.nodes().offsets().get(0);
            state.set(noise, noise.near(logs[logs.length / 10] - 1.5));
        }
        hierarchy.autoregressions.values().forEach(lagged -> {
            double[] coefficients = new double[lagged.coefficients().size()];
            coefficients[coefficients.length - 1] = PERSISTENCE;
            lagged.coefficients().place(state, coefficients, 1e-6);
        });
        AutoregressiveSteps level = hierarchy.autoregressions.get(0);
        if (level != null) {
            double step = scheme.scale().step();
            hierarchy.updateChains(state, 1);
            level.chain().place(state, path, 0.01 * step * step);
            hierarchy.graph.update(level.coefficients(), state);
        }
        hierarchy.updateChains(state, 0);
        return state;
    }

    /** The values with gaps, and the lags before the start, filled by the last one seen. */
    private static double[] filledIn(double[] values, int size) {
        double[] path = new double[size];
        for (int i = size - values.length, t = 0; t < values.length; i++, t++) {
            path[i] = Double.isNaN(values[t]) ? path[i - 1] : values[t];
        }
        return path;
    }

    private static double[] localLogVariances(double[] path, double usual) {
        double[] windows = new double[Math.max(1, path.length / WINDOW)];
        for (int i = 1; i < Math.min(path.length, WINDOW * windows.length); i++) {
            windows[i / WINDOW] += (path[i] - path[i - 1]) * (path[i] - path[i - 1]) / WINDOW;
        }
        double[] logs = Arrays.stream(windows)
                .map(Math::log)
                .filter(log -> log > usual - WINDOW)
                .sorted()
                .toArray();
        return logs.length == 0 ? new double[] {usual} : logs;
    }
}
