package org.missive.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Scores {@link Microarray} on 20 {@link SimulatedSlide}s of one grid, and on 20 of two by two. */
public final class MicroarrayStudy {
    private static final int SEEDS = 20;

    private MicroarrayStudy() {}

    /**
     * How many of a slide's spots were found as they are.
     *
     * @param right those with the true flag that, if normal, are also located within a pixel
     * @param covered the normal ones whose intensity is within 1.96 of its standard deviations of the truth
     */
    record Score(int spots, int right, int normal, int covered) {
        static Score of(List<Spot> truth, List<Spot> found) {
            int right = 0;
            int normal = 0;
            int covered = 0;
            for (int index = 0; index < truth.size(); index++) {
                Spot real = truth.get(index);
                Spot spot = found.get(index);
                boolean near = Math.hypot(spot.x() - real.x(), spot.y() - real.y()) < 1;
                right += spot.flag() == real.flag() && (near || real.flag() != Spot.Flag.NORMAL) ? 1 : 0;
                if (real.flag() == Spot.Flag.NORMAL) {
                    normal++;
                    covered +=
                            Math.abs(spot.intensity() - real.intensity()) < 1.96 * Math.sqrt(spot.variance()) ? 1 : 0;
                }
            }
            return new Score(truth.size(), right, normal, covered);
        }
    }

    /** Prints the scores. */
    public static void main(String[] arguments) {
        for (int side = 1; side <= 2; side++) {
            List<Score> scores = new ArrayList<>();
            for (int seed = 1; seed <= SEEDS; seed++) {
                SimulatedSlide slide = new SimulatedSlide(SEEDS * side + seed, side, side);
                scores.add(Score.of(slide.spots(), Microarray.analyse(slide.pixels(), slide.design())));
            }
            System.out.printf(
                    Locale.ROOT,
                    "%d by %d grids: %d of %d spots right, %.1f%% on the worst slide; %d of %d intensities in their 95%% intervals%n",
                    side,
                    side,
                    scores.stream().mapToInt(Score::right).sum(),
                    scores.stream().mapToInt(Score::spots).sum(),
                    scores.stream()
                            .mapToDouble(score -> 100.0 * score.right() / score.spots())
                            .min()
                            .orElseThrow(),
                    scores.stream().mapToInt(Score::covered).sum(),
                    scores.stream().mapToInt(Score::normal).sum());
        }
    }
}
