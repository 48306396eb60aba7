package org.missive.examples;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.models.general.InferOptions;
import org.missive.models.latent.Picture;
import org.missive.models.latent.PrincipalComponents;
import org.missive.models.latent.Samples;

/** Codes 8 by 8 blocks in 32 bits each, half a bit a pixel: a component's number, then equally many bits for each score. */
public final class BlockCoder {
    private static final int SIDE = 8;
    private static final int BITS = 32;
    private static final int LEAST_SIDE = 64;

    private final PrincipalComponents model;
    private final int components;

    private BlockCoder(PrincipalComponents model) {
        this.model = model;
        this.components = model.weights().length;
    }

    /** The root mean squared errors of the two coders. */
    private record Errors(double plain, double mixture) {}

    /** Takes an image, trains on its left half and prints the errors on its right. */
    public static void main(String[] arguments) {
        Launcher.launch(BlockCoder::run, "BlockCoder IMAGE", arguments);
    }

    static void run(List<String> arguments, PrintStream out) {
        Launcher.requireCount(arguments, 1);
        double[][] pixels = Picture.read(Path.of(arguments.get(0)));
        if (pixels.length < LEAST_SIDE || pixels[0].length < 2 * LEAST_SIDE) {
            throw new BadInputException(
                    arguments.get(0),
                    "it has too few blocks to learn from; give an image of at least " + 2 * LEAST_SIDE + " by "
                            + LEAST_SIDE + " pixels");
        }
        Errors errors = compare(pixels);
        out.printf(
                Locale.ROOT,
                "Root mean squared error at 0.5 bit a pixel%nPCA                      %.2f%nmixture of Bayesian PCA  %.2f%n",
                errors.plain(),
                errors.mixture());
    }

    /** Plain PCA is given the dimension that codes the training half best. */
    private static Errors compare(double[][] pixels) {
        int middle = pixels[0].length / 2;
        Samples left = blocks(pixels, 0, middle);
        Samples right = blocks(pixels, middle, pixels[0].length);
        InferOptions options = InferOptions.defaults();
        BlockCoder plain = IntStream.of(4, 5, 6, 8, 10, 16)
                .mapToObj(dimension -> new BlockCoder(PrincipalComponents.probabilistic(left, dimension, options)))
                .min(Comparator.comparingDouble(coder -> coder.error(left)))
                .orElseThrow();
        return new Errors(
                plain.error(right),
                new BlockCoder(PrincipalComponents.mixture(left, 4, 5, options.withMostSweeps(60))).error(right));
    }

    private static Samples blocks(double[][] pixels, int from, int to) {
        return Samples.ofBlocks(
                Arrays.stream(pixels)
                        .map(row -> Arrays.copyOfRange(row, from, to))
                        .toArray(double[][]::new),
                SIDE);
    }

    /** Each block goes to the component that codes it best. */
    private double error(Samples blocks) {
        double total = IntStream.range(0, blocks.rows())
                .mapToDouble(block -> IntStream.range(0, components)
                        .mapToDouble(component -> squaredError(blocks.row(block), component))
                        .min()
                        .orElseThrow())
                .sum();
        return Math.sqrt(total / blocks.rows() / (SIDE * SIDE));
    }

    private double squaredError(double[] block, int component) {
        double[][] loadings = model.loadings(component);
        double[] residual = model.mean(component);
        Arrays.setAll(residual, at -> block[at] - residual[at]);
        int labelBits = Integer.SIZE - Integer.numberOfLeadingZeros(components - 1);
        double[] scores = model.scores(component, block);
        for (int axis = 0; axis < scores.length; axis++) {
            double coded = quantize(scores[axis], (BITS - labelBits) / scores.length);
            double[] loading = loadings[axis];
            Arrays.setAll(residual, at -> residual[at] - coded * loading[at]);
        }
        return Arrays.stream(residual).map(gap -> gap * gap).sum();
    }

    /** Even levels for a score of unit variance, which reach further as there are more of them. */
    private static double quantize(double score, int bits) {
        double half = Math.pow(2, bits - 1);
        double step = Math.min(5, 1.2 + 0.4 * bits) / half;
        return step * (Math.max(-half, Math.min(Math.floor(score / step), half - 1)) + 0.5);
    }
}
