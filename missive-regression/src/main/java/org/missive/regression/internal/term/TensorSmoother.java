package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.basis.SampledBasis;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.basis.TensorProduct;
import org.missive.regression.internal.penalty.Directional;

/**
 * The tensor product of spline smooths, with a variance for each direction. Each margin's functions are made orthonormal
 * and its penalty diagonal, so the roughness in one direction, averaged over the others, is a weighted sum of squares.
 */
final class TensorSmoother {

    private TensorSmoother() {}

    /** A function, and its roughness in each direction so far. */
    private record Piece(double[] weights, double[] roughness) {

        Piece times(Piece margin) {
            double[] both = Arrays.copyOf(roughness, roughness.length + 1);
            both[roughness.length] = margin.roughness[0];
            return new Piece(TensorProduct.outer(weights, margin.weights), both);
        }
    }

    static Smoother.Functions functions(SmoothCall call) {
        boolean interactionOnly = call.call().function().equals("ti");
        List<Basis> bases = new ArrayList<>();
        List<Piece> pieces = List.of(new Piece(new double[] {1}, new double[0]));
        double[] amplitudes = new double[call.values().size()];
        for (int v = 0; v < amplitudes.length; v++) {
            SmoothCall own = new SmoothCall(
                            call.options().margin(v), List.of(call.values().get(v)), call.context())
                    .withDefault("k", 5);
            Smoother.Functions margin = margin(own);
            bases.add(margin.basis());
            if (new TensorProduct(bases).size() > 2 * SmoothCall.MOST_FUNCTIONS) {
                throw new BadInputException(
                        call.call().text(),
                        "it has more than " + 2 * SmoothCall.MOST_FUNCTIONS + " functions; lower k");
            }
            List<Piece> all = diagonal(margin, own.distinct(0));
            amplitudes[v] = Math.sqrt(all.stream()
                    .mapToDouble(piece -> piece.roughness()[0] > 0 ? 1 / piece.roughness()[0] : 0)
                    .sum());
            List<Piece> factors = all.subList(interactionOnly ? 1 : 0, all.size());
            pieces = pieces.stream()
                    .flatMap(piece -> factors.stream().map(piece::times))
                    .toList();
        }
        List<double[]> free = new ArrayList<>();
        List<double[]> penalized = new ArrayList<>();
        List<double[]> roughness = new ArrayList<>();
        for (Piece piece : pieces.subList(interactionOnly ? 0 : 1, pieces.size())) {
            if (Vectors.sum(piece.roughness()) == 0) {
                free.add(piece.weights());
            } else {
                penalized.add(piece.weights());
                roughness.add(piece.roughness());
            }
        }
        Basis basis = new TensorProduct(List.copyOf(bases));
        return call.centred(basis, Vectors.filled(basis.size(), 1), free, penalized)
                .under(new Directional(roughness, amplitudes));
    }

    private static Smoother.Functions margin(SmoothCall call) {
        return switch (call.options().choice("bs", "cr", "os", "ps", "tp", "cc")) {
            case "os" -> SplineSmoothers.oSullivan(call);
            case "ps" -> SplineSmoothers.differenced(call);
            case "cc" -> SplineSmoothers.cyclic(call);
            default -> SplineSmoothers.natural(call);
        };
    }

    /** The Demmler-Reinsch form, the constant first. Even points join the quantiles so that no function is unseen. */
    private static List<Piece> diagonal(Smoother.Functions margin, DistinctValues distinct) {
        int size = margin.basis().size();
        double[] points = DoubleStream.concat(
                        Arrays.stream(distinct.quantiles(20 * size)),
                        Arrays.stream(SplineSmoothers.even(distinct.range(), 2 * size)))
                .toArray();
        SampledBasis sample = new SampledBasis(margin.basis(), List.of(points));
        List<double[]> flat = new ArrayList<>(List.of(margin.constant()));
        flat.addAll(margin.free());
        SampledBasis.Split split = sample.separate(flat, margin.penalized());
        List<Piece> pieces = new ArrayList<>();
        split.separated().forEach(function -> pieces.add(new Piece(function, new double[1])));
        Matrices.Spectrum sizes = Subspaces.spectrum(split.others(), sample::meanProducts);
        for (int k = sizes.values().length - 1; k >= 0; k--) {
            double square = Math.max(sizes.values()[k], 1e-14 * Vectors.maxAbs(sizes.values()));
            double[] function = Subspaces.combine(split.others(), sizes.vectors()[k]);
            pieces.add(new Piece(Vectors.scaled(1 / Math.sqrt(square), function), new double[] {1 / square}));
        }
        return pieces;
    }
}
