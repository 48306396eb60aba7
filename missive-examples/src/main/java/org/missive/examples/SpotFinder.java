package org.missive.examples;

import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.missive.models.general.InferOptions;
import org.missive.models.general.Model;
import org.missive.models.general.Plate;
import org.missive.models.general.Posterior;
import org.missive.models.general.Real;

/** Infers each spot's ellipse with an importance-sampling node. A first pass flags the spots, and a second learns the priors from the good ones. */
final class SpotFinder {
    private static final int SAMPLES = 256;
    private static final int DRAWS = 50;

    private final double[][] centres;
    private final Windows windows;
    private final double[] priorMeans;
    private final double[] priorSds;

    SpotFinder(double[][] pixels, SlideLayout design, double[] map) {
        this.centres = IntStream.range(0, design.spots())
                .mapToObj(spot -> design.centre(map, spot))
                .toArray(double[][]::new);
        this.windows = new Windows(pixels, centres, design);
        this.priorMeans = new double[] {0, 0, design.radius(), design.radius()};
        this.priorSds =
                new double[] {design.pitch() / 10, design.pitch() / 10, design.radius() / 4, design.radius() / 4};
    }

    /** A spot that is not normal has its place on the grid, and no intensity. */
    List<Spot> find() {
        List<Ellipses> first = infer(IntStream.range(0, centres.length).toArray(), /* learn= */ false);
        List<Spot.Flag> flags = IntStream.range(0, centres.length)
                .mapToObj(spot -> flag(spot, first.get(spot)))
                .toList();
        int[] normal = IntStream.range(0, centres.length)
                .filter(spot -> flags.get(spot) == Spot.Flag.NORMAL)
                .toArray();
        Iterator<Ellipses> second =
                (normal.length == 0 ? List.<Ellipses>of() : infer(normal, /* learn= */ true)).iterator();
        List<Spot> spots = new ArrayList<>();
        for (int spot = 0; spot < centres.length; spot++) {
            spots.add(
                    flags.get(spot) == Spot.Flag.NORMAL
                            ? measure(spot, second.next())
                            : new Spot(
                                    centres[spot][0],
                                    centres[spot][1],
                                    priorMeans[2],
                                    priorMeans[3],
                                    flags.get(spot),
                                    Double.NaN,
                                    Double.NaN));
        }
        return spots;
    }

    /** The posterior of one spot's ellipse. */
    private record Ellipses(double[] mean, double[] sd, List<double[]> draws) {}

    private List<Ellipses> infer(int[] chosen, boolean learn) {
        Model model = new Model();
        Plate spots = model.plate("spot", chosen.length);
        Plate measures = model.plate("measure", 4);
        Real mean = model.data("nominal", priorMeans, measures);
        Real precision = model.data("spread", priorSds, measures).pow(-2);
        if (learn) {
            mean = model.variable("mean", gaussian(mean, precision), measures);
            precision = model.variable("precision", gamma(0.05, 0.1), measures);
        }
        Real ellipse = model.variable("ellipse", gaussian(mean, precision), spots, measures);
        model.sampled("pixels", ellipse.along(measures), SAMPLES, (row, at) -> windows.logNormal(chosen[row], at));
        Posterior posterior = model.infer(InferOptions.defaults()
                .withTolerance(0.01)
                .withStart(
                        "ellipse",
                        IntStream.range(0, 4 * chosen.length)
                                .mapToDouble(at -> priorMeans[at % 4])
                                .toArray()));
        double[] means = posterior.of(ellipse).means();
        double[] sds = posterior.of(ellipse).sds();
        double[][] draws =
                Objects.requireNonNull(posterior.draws(DRAWS, "ellipse").get("ellipse"));
        return IntStream.range(0, chosen.length)
                .mapToObj(row -> new Ellipses(
                        Arrays.copyOfRange(means, 4 * row, 4 * row + 4),
                        Arrays.copyOfRange(sds, 4 * row, 4 * row + 4),
                        IntStream.range(0, DRAWS)
                                .mapToObj(draw -> IntStream.range(0, 4)
                                        .mapToDouble(k -> draws[4 * row + k][draw])
                                        .toArray())
                                .toList()))
                .toList();
    }

    /** A normal spot's evidence is its mean log likelihood, less the divergence of its posterior, taken as Gaussian, from the prior. */
    private Spot.Flag flag(int spot, Ellipses ellipses) {
        double normal = ellipses.draws().stream()
                .mapToDouble(draw -> windows.logNormal(spot, draw))
                .average()
                .orElseThrow();
        for (int k = 0; k < 4; k++) {
            double ratio = Math.max(ellipses.sd()[k] / priorSds[k], 1e-3);
            normal -= 0.5 * (ratio * ratio + Math.pow((ellipses.mean()[k] - priorMeans[k]) / priorSds[k], 2) - 1)
                    - Math.log(ratio);
        }
        double missing = windows.logMissing(spot);
        double obscured = windows.logObscured(spot);
        return normal > Math.max(missing, obscured)
                ? Spot.Flag.NORMAL
                : missing > obscured ? Spot.Flag.MISSING : Spot.Flag.BAD;
    }

    private Spot measure(int spot, Ellipses ellipses) {
        List<double[]> intensities = ellipses.draws().stream()
                .map(draw -> windows.intensity(spot, draw))
                .toList();
        double mean = intensities.stream().mapToDouble(one -> one[0]).average().orElseThrow();
        double variance = intensities.stream()
                .mapToDouble(one -> (one[0] - mean) * (one[0] - mean) + one[1])
                .average()
                .orElseThrow();
        double[] at = ellipses.mean();
        return new Spot(
                centres[spot][0] + at[0], centres[spot][1] + at[1], at[2], at[3], Spot.Flag.NORMAL, mean, variance);
    }
}
